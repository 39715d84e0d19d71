"""Reacting beds in loops and in the studies. The reaction is the water-gas shift."""

import math
from functools import cache

import pytest

from pbed_unitop import (
    CanteraFluid,
    OperationResult,
    ParallelBeds,
    PowerLaw,
    Reaction,
    Separator,
    Stream,
    Wall,
    scale_up,
    size,
)
from tests.flowsheet.parts import assert_closed, assert_labelled, bed, loop

SHIFT = Reaction("CO + H2O => CO2 + H2", PowerLaw(0.004, {"CO": 1}, basis="mole_fraction"))
ATOMS = {"C": {"CO": 1, "CO2": 1}, "H": {"H2": 2, "H2O": 2}, "O": {"CO": 1, "CO2": 2, "H2O": 1}}


@cache
def feed():
    fractions = {"CO": 0.1, "H2O": 0.4, "N2": 0.5}
    return Stream(CanteraFluid("gri30.yaml"), T=500, P=1e6, molar_flow=2, mole_fractions=fractions)


def atoms(*streams):
    return [
        sum(s.molar_flow * s.mole_fractions[name] * n for s in streams for name, n in each.items())
        for each in ATOMS.values()
    ]


@pytest.mark.parametrize(("recycle", "thermal"), [(0.99, "adiabatic"), (0.8, Wall(50, 480))])
def test_a_reactor_in_a_loop_closes_its_elements_and_its_energy(recycle, thermal):
    result = loop(
        recycle,
        feed(),
        bed=(bed(1.0, kinetics=SHIFT, thermal=thermal), "hot", "reacted"),
        wash=(Separator({"CO2": 0.5}), "reacted", ["washed_out", "spent"]),
    ).solve()
    assert result.passes <= 30
    assert atoms(result.streams["product"], result.streams["washed_out"]) == pytest.approx(
        atoms(feed()), rel=1e-7
    )
    assert_closed(result)
    # A first-order reaction with no change in moles, at the flow that the loop settles on.
    damkohler = 0.004 * 1200 * math.pi / 2 / result.streams["hot"].molar_flow
    assert result.operations["bed"].conversion["CO"] == pytest.approx(
        -math.expm1(-damkohler), rel=1e-5
    )


def test_reactors_in_parallel_share_the_flow_and_keep_their_elements():
    beds = ParallelBeds([bed(0.3, kinetics=SHIFT), bed(0.3, 1, kinetics=SHIFT)])
    result = beds.solve(feed())
    assert result.beds["0"].pressure_drop == pytest.approx(result.beds["1"].pressure_drop, rel=1e-6)
    assert atoms(result.outlet) == pytest.approx(atoms(feed()), rel=1e-9)
    assert result.outlet.enthalpy == pytest.approx(feed().enthalpy, rel=1e-7)


def test_a_sheet_whose_heat_of_reaction_is_unknown_says_so():
    class Unknown:
        """Like an isothermal bed with a species that has no heat of formation."""

        def solve(self, inlet):
            result = OperationResult([inlet])
            result.__dict__["duty"] = None
            return result

    result = loop(bed=(Unknown(), "hot", "spent")).solve()
    assert (result.duty, result.energy_closure) == (None, None)
    assert "unknown" in result.summary()


def test_size_meets_a_conversion():
    design = size(
        bed(kinetics=SHIFT), feed(), vary="bed.geometry.height", target={"conversion.CO": "90 %"}
    )
    assert design.value == pytest.approx(
        math.log(10) * 2 / (0.004 * 1200 * math.pi * 0.09), rel=1e-5
    )


def test_size_meets_a_hot_spot():
    cooled = bed(0.3, kinetics=SHIFT, thermal=Wall(20, 500))
    design = size(
        cooled, feed(), vary="bed.thermal.coefficient", target={"hot_spot_temperature": "235 degC"}
    )
    assert design.bed.solve(feed()).hot_spot_temperature == pytest.approx(508.15, rel=1e-6)


def test_a_wider_reactor_keeps_its_conversion_but_runs_hotter_and_more_tubes_do_not():
    lab, small = bed(0.03, kinetics=SHIFT, thermal=Wall(50, 500)), feed().replace(molar_flow=0.005)
    wide = scale_up(lab, small, factor=100, basis="solid_volume")
    table = wide.to_frame().set_index("bed")
    assert table.loc["scaled", "conversion.CO"] == pytest.approx(
        table.loc["lab", "conversion.CO"], rel=1e-5
    )
    assert (
        table.loc["scaled", "hot_spot_temperature"] > table.loc["lab", "hot_spot_temperature"] + 10
    )
    assert_labelled(wide.plot(), "conversion.CO", "hot_spot_temperature [K]")
    tubes = scale_up(lab, small, factor=100, by="tubes")
    assert tubes.result.hot_spot_temperature == pytest.approx(tubes.lab.hot_spot_temperature)
