"""What must hold for every law."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from pbed_unitop import (
    Cone,
    ConstantFluid,
    Cylinder,
    DarcyForchheimer,
    Ergun,
    Granule,
    LocalFlow,
    PackedBed,
    Packing,
    Ring,
    Sphere,
    Stream,
    friction_laws,
)

LAWS = friction_laws() | {"own": Ergun(180, 0), "darcy": DarcyForchheimer(1e-8, 1e3)}
PARTICLES = [
    Sphere(0.003),
    Cylinder(0.003, 0.009),
    Ring(0.01, 0.008, 0.01, roughness="rough"),
    Granule(1e-4, 0.6, roughness="very_rough"),
]
FIELDS = ("mass_flux", "density", "viscosity", "voidage", "vessel_diameter", "taper")
every_law = pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)


def scattered(particle, count):
    """Flows from still to violent, most of them far outside any law's range."""
    rng = np.random.default_rng(7)
    return LocalFlow(
        mass_flux=10 ** rng.uniform(-30, 4, count),
        density=10 ** rng.uniform(-2, 3.3, count),
        viscosity=10 ** rng.uniform(-5.3, 0, count),
        voidage=rng.uniform(0.05, 0.99, count),
        particle=particle,
        vessel_diameter=particle.equivalent_diameter * 10 ** rng.uniform(0, 4, count),
        taper=rng.uniform(-1.9, 1.9, count),
    )


@every_law
def test_arrays_equal_scalars(law):
    for particle in PARTICLES:
        flow = scattered(particle, 12)
        places = [replace(flow, **{f: getattr(flow, f).item(i) for f in FIELDS}) for i in range(12)]
        expected = [float(law.gradient(place)) for place in places]
        np.testing.assert_allclose(law.gradient(flow), expected, rtol=1e-12)


@every_law
def test_friction_is_finite_and_never_negative(law):
    for particle in PARTICLES:
        gradient = law.gradient(scattered(particle, 2000))
        assert np.all(np.isfinite(gradient) & (gradient >= 0))


@every_law
def test_friction_rises_with_flow(law):
    low, high = law.valid.get("voidage", (0.3, 0.9))
    reynolds = np.geomspace(1e-3, 1e6, 400)[:, None, None]
    voidage, ratio = np.linspace(low, high, 5)[:, None], np.array([1.7, 2.5, 5, 12, 300])
    for particle in PARTICLES:
        size = particle.sauter_diameter
        flow = LocalFlow(reynolds * 1e-3 / size, 1e3, 1e-3, voidage, particle, ratio * size, 0.5)
        assert np.all(np.diff(law.gradient(flow), axis=0) > 0)


@every_law
def test_no_flow_leaves_only_static_head_and_no_finding(law):
    bed = PackedBed(
        Cone(0.1, 0.3, 0.5), Packing(PARTICLES[0], 0.4), correlation=law, direction="up"
    )
    water = Stream(ConstantFluid(density=1000, viscosity=1e-3), T=293, P=1e5, mass_flow=0)
    result = bed.solve(water)
    assert (result.friction_drop, result.findings) == (0, ())
    assert result.pressure_drop == pytest.approx(1000 * 9.80665 * 0.5)


@every_law
def test_a_law_has_a_source_and_survives_pickling(law):
    copy, flow = pickle.loads(pickle.dumps(law)), scattered(PARTICLES[0], 3)
    assert copy == law
    assert copy.source
    assert np.array_equal(copy.gradient(flow), law.gradient(flow))
