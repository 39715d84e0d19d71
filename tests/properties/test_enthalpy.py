"""Enthalpy counts from the elements, whichever model gives it."""

import pytest

from pbed_unitop import CanteraFluid, CoolPropFluid, IdealGas, Stream

GRI = CanteraFluid("gri30.yaml")


def enthalpy(fluid, shares, T=298.15, P=100.0):
    """In kJ, of as many moles as `shares` holds."""
    feed = Stream(fluid, T=T, P=P, molar_flow=sum(shares.values()), mole_fractions=shares)
    return feed.enthalpy * feed.mass_flow / 1e3


@pytest.mark.parametrize("T", [298.15, 600])
@pytest.mark.parametrize(
    "shares",
    [
        *({name: 1} for name in ("N2", "H2", "CO", "CO2", "H2O", "CH4", "NH3")),
        {"H2": 0.5, "CO": 0.2, "CO2": 0.2, "CH4": 0.1},
    ],
    ids="/".join,
)
def test_coolprop_and_cantera_agree_within_half_a_kilojoule_a_mole(shares, T):
    coolprop = enthalpy(CoolPropFluid(list(shares)), shares, T)
    assert coolprop == pytest.approx(enthalpy(GRI, shares, T), abs=0.5)


@pytest.mark.parametrize("model", [lambda _: GRI, CoolPropFluid], ids=["cantera", "coolprop"])
@pytest.mark.parametrize(
    ("reactants", "products", "heat"),
    [  # from the JANAF heats of formation
        ({"CO": 1, "H2O": 1}, {"CO2": 1, "H2": 1}, -41.17),
        ({"CH4": 1, "O2": 2}, {"CO2": 1, "H2O": 2}, -802.30),
    ],
)
def test_products_less_reactants_is_the_heat_of_reaction(model, reactants, products, heat):
    fluid = model([*reactants, *products])
    assert enthalpy(fluid, products) - enthalpy(fluid, reactants) == pytest.approx(heat, abs=0.5)


def test_liquid_water_has_its_heat_of_formation():
    liquid = enthalpy(CoolPropFluid("Water"), {"Water": 1}, P=1e5)
    assert liquid == pytest.approx(-285.83, abs=0.05)  # CODATA


def test_dilute_gases_mix_without_heat():
    fluid = CoolPropFluid(["CH4", "CO2"])
    apart = enthalpy(fluid, {"CH4": 1}, 400) + enthalpy(fluid, {"CO2": 3}, 400)
    assert enthalpy(fluid, {"CH4": 1, "CO2": 3}, 400) == pytest.approx(apart, abs=1e-3)


def test_an_ideal_gas_counts_from_25_celsius():
    gas = IdealGas(0.029, 1.8e-5, heat_capacity="1 kJ/(kg K)")
    assert Stream(gas, T="125 °C", P=9e5, mass_flow=1).enthalpy == pytest.approx(1e5)
