import numpy as np
import pytest

from pbed_unitop import ChokedFlowError, CoolPropFluid, IdealGas, Stream
from pbed_unitop.hosts.characteristic import Characteristic, PlainDrop
from tests.hosts.examples import ergun, tube

GAS = Stream(IdealGas(molar_mass=0.028, viscosity=2e-5), T=400, P=10e5, mass_flow=1.0)
BED = tube(height=0.3, particle=0.01, thermal="isothermal")


@pytest.fixture(scope="module")
def most():
    with pytest.raises(ChokedFlowError) as choked:
        BED.solve(GAS)
    return choked.value.max_mass_flow


@pytest.mark.parametrize("flow", [1e-9, 1.0, 1e9, -1.0])
def test_the_plain_drop_is_erguns_for_any_flow(flow):
    expected = np.sign(flow) * ergun(abs(flow), 1.2, 1.8e-5)
    assert PlainDrop(tube(), 1.2, 1.8e-5)(flow) == pytest.approx(expected, rel=1e-9)


def test_a_law_that_fails_at_a_trial_flow_is_stood_in_for():
    bed = tube(correlation=lambda flow: 2 - flow.reynolds / 1e4)
    assert PlainDrop(bed, 1.2, 1.8e-5)(10.0) == pytest.approx(ergun(10.0, 1.2, 1.8e-5))


@pytest.mark.parametrize("share", [0.0, 0.5, 0.9999])
def test_the_residual_changes_sign_at_the_beds_outlet_pressure(share, most):
    outlet = BED.solve(GAS.replace(mass_flow=share * most)).outlet_pressure
    curve = Characteristic(BED, GAS)
    signs = [np.sign(curve.residual(share * most, outlet * f)) for f in (0.01, 0.999, 1, 1.001, 9)]
    assert signs == [-1, -1, 0, 1, 1]


def test_the_residual_keeps_its_slope_through_choking(most):
    curve, flows = Characteristic(BED, GAS), most * (1 + 1e-4 * np.arange(-3, 4))
    slopes = np.diff([curve.residual(flow, 2e5) for flow in flows])
    assert slopes.min() > 0.9 * slopes.max()


def test_the_residual_keeps_its_slope_through_boiling_and_through_zero_flow():
    feed = Stream(CoolPropFluid("Water"), T=393.15, P=2.1e5, mass_flow=0.0)
    curve, flows = Characteristic(tube(), feed), np.linspace(-0.1, 0.4, 26)
    rise = np.array([curve.residual(flow, feed.P) for flow in flows])
    expected = [np.sign(m) * ergun(abs(m) + 1e-30, feed.density, feed.viscosity) for m in flows]
    assert max(expected) > 2 * (feed.P - 1.987e5)
    assert rise == pytest.approx(expected, rel=1e-4, abs=1e-6)


def test_the_residual_rises_with_the_flow_however_absurd(most):
    flows = most * np.array([-1e12, -1, 0, 0.5, 1.01, 1.3, 1.5, 1.7, 1.9, 2.1, 5, 1e6, 1e12])
    curve = Characteristic(BED, GAS)
    for outlet in (100.0, 5e5):
        assert (np.diff([curve.residual(flow, outlet) for flow in flows]) > 0).all()


def test_the_residual_falls_with_the_inlet_pressure_however_absurd(most):
    pressures = [1e-3, 1e3, 4e5, 6e5, 9e5, 11e5, 1e9]
    residuals = [Characteristic(BED, GAS.replace(P=P)).residual(most, 3e5) for P in pressures]
    assert (np.diff(residuals) < 0).all()
