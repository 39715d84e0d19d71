"""Each law against its published equation, written out here in the paper's own terms."""

import math

import numpy as np
import pytest
from fluids import packed_bed
from scipy.integrate import quad
from scipy.optimize import brentq

from pbed_unitop import (
    Cone,
    ConstantFluid,
    Cylinder,
    DarcyForchheimer,
    Ergun,
    Granule,
    InputError,
    LocalFlow,
    PackedBed,
    Packing,
    Sphere,
    Stream,
    Tube,
    friction_laws,
)

LAWS = friction_laws()
BALL = Sphere(0.004)
FLUIDS = [entry[0] for entry in packed_bed.packed_beds_correlations.values()]


def flow_at(reynolds, voidage=0.4, ratio=8.0, particle=BALL):
    diameter = particle.sauter_diameter
    return LocalFlow(reynolds * 1e-3 / diameter, 1000.0, 1e-3, voidage, particle, ratio * diameter)


def feed(mass_flow, density=1000.0, viscosity=1e-3):
    fluid = ConstantFluid(density=density, viscosity=viscosity)
    return Stream(fluid, T=293.15, P=1e6, mass_flow=mass_flow)


def test_fluids_has_the_fourteen_laws_that_are_compared_here():
    assert len(FLUIDS) == 14


@pytest.mark.parametrize("function", FLUIDS, ids=lambda function: function.__name__)
def test_a_law_of_fluids_equals_fluids_on_arrays(function):
    rng, name = np.random.default_rng(3), function.__name__.lower()
    reynolds, voidage = 10 ** rng.uniform(-2, 5, 60), rng.uniform(0.3, 0.7, 60)
    ratio = rng.uniform(2, 3, 60) if name == "guo_sun" else 10 ** rng.uniform(0.3, 2.3, 60)
    walled = "Dt" in function.__code__.co_varnames
    expected = [
        function(0.004, e, re / 4000, 1000.0, 1e-3, **({"Dt": n * 0.004} if walled else {}))
        for re, e, n in zip(reynolds, voidage, ratio, strict=True)
    ]
    assert LAWS[name].gradient(flow_at(reynolds, voidage, ratio)) == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize("reynolds", [0.5, 60, 9000])
def test_the_second_hand_laws_follow_their_equations(reynolds):
    re_m, n, wall = reynolds / 0.58, 6.0, 2 / (3 * 6.0 * 0.58)
    core = 2.06 - 1.06 * (5 / 6) ** 2

    def dixon(alpha, sixteen):
        inertial = (0.922 + sixteen / re_m**0.46) * re_m / (re_m + 52)
        return 160 / re_m * (1 + alpha * wall) ** 2 + inertial

    expected = {
        "kozeny_carman": 180 / re_m,
        "macdonald": 180 / re_m + 1.8,
        "foumeny": 130 / re_m + n / (0.335 * n + 2.28),
        "dixon": dixon(0, 16),
        "dixon_wall": dixon(0.5459, 16),
        "dixon_wall_damped": dixon(0.564, 16 * (1 - math.exp(-0.22 * n))),
        "di_felice_gibilaro": 150 / (re_m * core) + 1.75 / core**2,
    }
    flow = flow_at(reynolds, 0.42, n)
    assert {name: LAWS[name].friction_factor(flow) for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("particle", "k", "k1", "k2"),
    [
        (BALL, 154, 1.15, 0.87),
        (Cylinder(0.004, 0.006), 190, 2.00, 0.77),
        (Granule(0.004, 0.7), 155, 1.42, 0.83),
    ],
)
def test_eisfeld_and_schnitzlein_has_constants_for_each_shape(particle, k, k1, k2):
    wall = 1 + 2 / (3 * 4 * 0.5)
    expected = k * wall**2 / 200 + wall / (k1 / 16 + k2) ** 2
    flow = flow_at(100, 0.5, 4, particle)
    assert LAWS["eisfeld_schnitzlein"].friction_factor(flow) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("law", "printed"), [("ergun", 31918), ("macdonald", 34253), ("hicks", 30600)]
)
def test_froments_bed_has_its_printed_drop(law, printed):
    bed = PackedBed(Tube(1, 2.5), Packing(Sphere("3.7 mm"), 0.38), correlation=law)
    drop = bed.solve(feed(1.3 * math.pi / 4, 0.9487, 3.1e-5)).pressure_drop
    assert drop == pytest.approx(printed, rel=0.004)  # what a viscosity of two digits leaves


@pytest.mark.parametrize(("roughness", "k"), [("smooth", 3.5), ("rough", 5.25), ("very_rough", 8)])
def test_roughness_scales_levas_turbulent_law_and_not_his_laminar_one(roughness, k):
    flow = LocalFlow(
        2.0, 1.2, 1.8e-5, 0.45, Granule(0.005, shape_factor=1.5, roughness=roughness), 1
    )
    turbulent = k * 2**1.9 * 1.8e-5**0.1 * 1.5**1.1 * 0.55 / (0.005**1.1 * 1.2 * 0.45**3)
    laminar = 200 * 2 * 1.8e-5 * 1.5**2 * 0.55**2 / (0.005**2 * 1.2 * 0.45**3)
    assert LAWS["leva_turbulent"].gradient(flow) == pytest.approx(turbulent)
    assert LAWS["leva_laminar"].gradient(flow) == pytest.approx(laminar)


@pytest.mark.parametrize("voidage", [0.35, 0.4, 0.55])
@pytest.mark.parametrize(("limit", "ends"), [("laminar", (1e-4, 1)), ("turbulent", (1e3, 1e5))])
def test_levas_blend_keeps_within_four_percent_of_each_limit(voidage, limit, ends):
    flow = flow_at(np.geomspace(*ends, 20), voidage)
    assert LAWS["leva"].gradient(flow) == pytest.approx(LAWS[f"leva_{limit}"].gradient(flow), 0.04)


def chart(n, f):
    """A second-hand reading of Leva's transition chart, good to 20 %, as a friction factor."""
    return 2 * f * 0.6 ** (2 - n)


@pytest.mark.parametrize(
    ("reynolds", "n", "f"), [(10, 1, 10.4), (50, 1.49, 2.97), (100, 1.71, 1.93), (500, 1.91, 0.95)]
)
def test_levas_laws_agree_with_his_chart_wherever_they_claim_to_hold(reynolds, n, f):
    for name in ("leva", "leva_laminar", "leva_turbulent"):
        low, high = LAWS[name].valid["leva_reynolds"]
        if low <= reynolds <= high:
            assert LAWS[name].friction_factor(flow_at(reynolds)) == pytest.approx(chart(n, f), 0.2)


@pytest.mark.parametrize(
    ("column", "density", "viscosity", "extended"),
    [
        (0.032, 998.207, 1.001596e-3, False),
        (0.1, 998.207, 1.001596e-3, True),
        (0.032, 1.2, 1.8e-5, True),
    ],
)
def test_ribeiro_scales_by_similarity_and_says_so(column, density, viscosity, extended):
    diameter = column / 8.09
    bed = PackedBed(Tube(column, 1), Packing(Sphere(diameter), 0.374), correlation="ribeiro")
    result = bed.solve(
        feed(100 * viscosity / diameter * math.pi / 4 * column**2, density, viscosity)
    )
    group = viscosity**2 / (density * column**3) / (1.001596e-3**2 / (998.207 * 0.032**3))
    assert result.pressure_drop == pytest.approx(3826.7 * group, rel=2e-5)
    assert ["similarity is ours" in each.message for each in result.findings] == [True] * extended


@pytest.mark.parametrize("degrees", [10, 30, 45, 60])
def test_the_integrator_reproduces_biswals_closed_form(degrees):
    alpha, d, e, v0, rho, mu = math.radians(degrees), 0.002, 0.25, 1.5, 1.2, 1.8e-5
    r0 = 0.02 / math.sin(alpha / 2)
    r = r0 + 0.13
    a, b = mu * (1 - e) ** 2 / (d**2 * e**3), rho * (1 - e) / (d * e**3)
    viscous = 37.17 * math.tan(alpha) ** -0.47 * a * r0 / r * (r - r0) * v0
    inertial = 0.75 * b * r0 / (3 * r**3) * (r**3 - r0**3) * v0**2
    cone = Cone(0.04, height=0.13 * math.cos(alpha / 2), apex_angle=alpha)
    bed = PackedBed(cone, Packing(Sphere(d), e), correlation="biswal", acceleration=False)
    result = bed.solve(feed(rho * v0 * math.pi * 0.02**2, rho, mu))
    assert result.pressure_drop == pytest.approx(math.cos(alpha / 2) * (viscous + inertial), 1e-9)
    assert not result.findings


@pytest.mark.parametrize("vessel", [Tube(0.1, 1), Cone(0.1, 0.1, 1), Cone(0.1, 3, 1)])
def test_biswal_refuses_a_vessel_where_it_has_no_value(vessel):
    with pytest.raises(InputError, match="needs a Cone"):
        PackedBed(vessel, Packing(BALL, 0.3), correlation="biswal")


def test_erguns_form_takes_any_constants():
    assert Ergun(viscous=180, inertial=4).friction_factor(flow_at(60)) == pytest.approx(5.8)
    with pytest.raises(InputError, match="cannot both be 0"):
        Ergun(0, 0)


def test_darcy_and_forchheimer_do_not_depend_on_the_packing():
    law = DarcyForchheimer(permeability="0.01 mm2", forchheimer=2000)
    for packing in (Packing(BALL, 0.4), Packing(Granule(0.001, 0.6), 0.55)):
        result = PackedBed(Tube(1, 2), packing, correlation=law).solve(feed(10 * math.pi / 4))
        assert result.pressure_drop == pytest.approx(2 * (1e-3 * 0.01 / 1e-8 + 2000 * 1000 * 1e-4))


def test_guo_sun_stays_positive_and_warns_where_fluids_turns_negative():
    bed = PackedBed(Tube(0.04, 1), Packing(BALL, 0.48), correlation="guo_sun")
    result = bed.solve(feed(0.2))
    assert packed_bed.Guo_Sun(0.004, 0.48, result.max_velocity, 1000, 1e-3, Dt=0.04) < 0
    assert result.pressure_drop > 0
    assert "is 10, above the limit of 3 for guo_sun" in str(result.findings)


def test_a_cone_is_integrated_across_montillets_step():
    packing = Packing(BALL, "leva")  # 0.4 where the cone is 0.004 / 0.175 m wide
    bed = PackedBed(Cone(0.015, 0.04, 0.5), packing, correlation="montillet", acceleration=False)

    def gradient(z):
        width = 0.015 + 0.05 * z
        velocity = 1e-5 / (math.pi / 4 * width**2)
        voidage = packing.voidage_at(width)
        return packed_bed.Montillet_Akkari_Comiti(0.004, voidage, velocity, 1e3, 1e-3, Dt=width)

    expected = quad(gradient, 0, 0.5, points=[(0.004 / 0.175 - 0.015) / 0.05], limit=200)[0]
    assert bed.solve(feed(0.01)).pressure_drop == pytest.approx(expected, rel=1e-6)


def test_root_finding_on_the_voidage_ends_at_montillets_step():
    def drop(voidage):
        bed = PackedBed(Tube(0.05, 1), Packing(BALL, voidage), correlation="montillet")
        return bed.solve(feed(0.05)).pressure_drop

    dense, loose = drop(0.4 - 1e-12), drop(0.4)
    assert loose / dense == pytest.approx(0.050 / 0.061)
    assert brentq(lambda e: drop(e) - (dense + loose) / 2, 0.35, 0.45) == pytest.approx(0.4)
