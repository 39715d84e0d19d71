"""Mixed and estimated viscosities against Cantera and against pure-fluid correlations."""

import cantera
import pytest
from CoolProp.CoolProp import PropsSI

from pbed_unitop import CanteraFluid, CoolPropFluid, PackedBed, Packing, Sphere, Stream, Tube

BED = PackedBed(Tube(0.1, 0.1), Packing(Sphere(diameter=3e-3), voidage=0.4))


def mixture(shares, T, P, fluid=None):
    fluid = fluid or CoolPropFluid(list(shares))
    return Stream(fluid, T=T, P=P, mass_flow=1e-3, mole_fractions=shares)


def estimates(feed):
    findings = BED.solve(feed).findings
    return " ".join(each.message for each in findings if each.code == "estimated_property")


@pytest.fixture(scope="module")
def kinetic_theory():
    gas = cantera.Solution("gri30.yaml")

    def viscosity(shares, T):
        gas.TPX = T, 1e5, shares
        return gas.viscosity

    return viscosity


def test_hydrogen_with_nitrogen_is_not_31_percent_low():
    feed = mixture({"H2": 3, "N2": 1}, 300, 1e5)
    assert feed.viscosity == pytest.approx(1.54e-5, rel=0.05)
    assert not estimates(feed)


def test_a_viscosity_that_coolprop_lacks_is_estimated_with_a_finding():
    feed = mixture({"H2": 57, "CO": 21, "CH4": 22}, 283.15, 1e5)
    assert feed.viscosity == pytest.approx(1.355e-5, rel=0.05)
    assert "CarbonMonoxide" in estimates(feed)


@pytest.mark.parametrize("T", [400, 600])
@pytest.mark.parametrize(
    "shares",
    [
        {"CO": 1},
        {"H2": 0.5, "CO2": 0.5},
        {"CH4": 0.8, "C2H6": 0.1, "C3H8": 0.1},
        {"N2": 0.72, "CO2": 0.1, "H2O": 0.15, "O2": 0.03},
    ],
    ids="/".join,
)
def test_dilute_gases_are_within_5_percent_of_cantera(shares, T, kinetic_theory):
    assert mixture(shares, T, 1e5).viscosity == pytest.approx(kinetic_theory(shares, T), rel=0.05)


@pytest.mark.parametrize(
    ("name", "T", "P"),
    [
        ("Methane", 300, 70e5),
        ("Methane", 300, 200e5),
        ("Nitrogen", 300, 200e5),
        ("Hydrogen", 300, 200e5),
        ("CO2", 320, 70e5),
    ],
)
def test_a_nearly_pure_dense_gas_is_within_5_percent_of_the_pure_gas(name, T, P):
    feed = mixture({name: 0.9999, "Argon": 0.0001}, T, P)
    assert feed.viscosity == pytest.approx(PropsSI("V", "T", T, "P", P, name), rel=0.05)


def test_a_liquid_mixture_lies_between_its_liquids_and_carries_a_finding():
    feed = mixture({"n-Hexane": 0.5, "n-Decane": 0.5}, 298.15, 1e5)
    thin, thick = (PropsSI("V", "T", 298.15, "P", 1e5, name) for name in feed.fluid.species)
    assert feed.viscosity == pytest.approx((thin * thick) ** 0.5, rel=0.01)
    assert "liquid" in estimates(feed)


def test_a_mechanism_without_transport_data_gets_an_estimate_and_a_finding(kinetic_theory):
    shares = {"CH4": 1, "O2": 1.5, "AR": 0.1}
    feed = mixture(shares, 1073.15, 1e5, CanteraFluid("methane_pox_on_pt.yaml"))
    assert feed.viscosity == pytest.approx(kinetic_theory(shares, 1073.15), rel=0.01)
    assert "no transport data" in estimates(feed)


@pytest.mark.parametrize(
    ("model", "name"), [(CanteraFluid, "methane_pox_on_pt.yaml"), (CoolPropFluid, "CO")]
)
def test_a_given_viscosity_replaces_the_estimate_and_its_finding(model, name):
    feed = mixture({"CO": 1}, 400, 1e5, model(name, viscosity="0.03 cP"))
    assert feed.viscosity == pytest.approx(3e-5)
    assert not estimates(feed)
