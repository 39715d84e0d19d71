"""Threads that share one fluid model and one bed get the serial results."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pbed_unitop import CanteraFluid, Cone, CoolPropFluid, PackedBed, Packing, Sphere, Stream


@pytest.fixture
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("frequent_switches")
@pytest.mark.parametrize(
    ("model", "name", "species"),
    [
        (CoolPropFluid, "CO2", ["CO2"]),
        (CoolPropFluid, "INCOMP::MEG-30%", ["INCOMP::MEG-30%"]),
        (CoolPropFluid, ["H2", "N2", "CO2"], ["H2", "N2", "CO2"]),
        (CanteraFluid, "h2o2.yaml", ["H2", "O2", "AR"]),
    ],
    ids=["pure", "incompressible", "mixture", "cantera"],
)
def test_threads_sharing_a_fluid_get_the_serial_results(model, name, species):
    fluid, bed = model(name), PackedBed(Cone(0.1, 0.2, 2), Packing(Sphere(3e-3), voidage=0.4))

    def solve(seed):
        rng = np.random.default_rng(seed)
        shares = dict(zip(species, rng.dirichlet([2] * len(species)), strict=True))
        T, P = rng.uniform(295, 360), rng.uniform(10e5, 30e5)
        result = bed.solve(Stream(fluid, T=T, P=P, mass_flow=0.1, mole_fractions=shares))
        return result.pressure_drop, result.outlet.T, result.outlet.enthalpy, result.findings

    with ThreadPoolExecutor(4) as pool:
        threaded = list(pool.map(solve, range(40)))
    assert threaded == [solve(seed) for seed in range(40)]
