import math

import numpy as np
import pytest

from pbed_unitop import (
    CanteraFluid,
    ChokedFlowError,
    Compressor,
    ConvergenceError,
    CoolPropFluid,
    Flowsheet,
    Heater,
    OperationResult,
    Pump,
    Separator,
    Splitter,
    Stream,
)
from tests.flowsheet.parts import FEED, WATER, assert_closed, bed, ergun, loop, nested


class Watch:
    """Passes its inlet to another operation, and keeps every inlet and every choke."""

    def __init__(self, inner):
        self.inner, self.seen, self.choked = inner, [], 0

    def solve(self, feed):
        self.seen.append(feed)
        try:
            return self.inner.solve(feed)
        except ChokedFlowError:
            self.choked += 1
            raise


def mixture(**fractions):
    return Stream(
        CanteraFluid("h2o2.yaml"), T=300, P=30e5, mass_flow=0.05, mole_fractions=fractions
    )


def test_a_loop_of_99_percent_recycle_closes_in_30_passes():
    result = loop(0.99, bed=(bed(3.0), "hot", "spent")).solve()
    assert result.passes <= 30
    assert result.streams["recycle"].mass_flow == pytest.approx(99 * 0.5, rel=1e-7)
    assert_closed(result)
    assert abs(result.mass_closure) < 1e-8
    assert abs(result.energy_closure) < 1e-6 * result.power


def test_several_species_a_separator_and_a_duty_close_in_30_passes():
    feed, recoveries = mixture(H2=0.7, N2=0.28, AR=0.02), {"H2": 0.1, "N2": 0.02, "AR": 0}
    result = loop(
        0.99,
        feed,
        heat=(Heater(duty="20 kW"), "mixed", "hot"),
        bed=(bed(), "hot", "through"),
        membrane=(Separator(recoveries), "through", ["permeate", "spent"]),
    ).solve()
    assert result.passes <= 30
    assert_closed(result)
    mixed = result.streams["mixed"]
    for name, share in recoveries.items():
        expected = feed.molar_flow * feed.mole_fractions[name] / (1 - 0.99 * (1 - share))
        assert mixed.molar_flow * mixed.mole_fractions[name] == pytest.approx(expected, rel=1e-6)


def test_a_liquid_loop_closes_on_the_small_power_of_its_pump():
    result = loop(
        0.99,
        WATER,
        heat=(Heater(duty=0), "mixed", "hot"),
        bed=(bed(3.0), "hot", "spent"),
        blower=(Pump(P=5e5, efficiency=0.7), "back", "recycle"),
    ).solve()
    assert result.passes <= 30
    assert result.power == pytest.approx(0.198 * 2 * ergun(200, 3.0) / 0.7, rel=1e-6)
    assert_closed(result)


def test_nested_loops_meet_their_closed_form():
    result = nested().solve()
    assert result.passes <= 30
    assert result.streams["both"].mass_flow == pytest.approx(0.5 / 0.1 / 0.4, rel=1e-7)
    assert_closed(result)


def test_the_order_of_the_operations_changes_nothing():
    sheet, random = nested(), np.random.default_rng(1)
    expected = sheet.solve()
    for _ in range(2):
        names = random.permutation(list(sheet.operations)).tolist()
        result = Flowsheet(sheet.streams, {name: sheet.operations[name] for name in names}).solve()
        assert (result.streams, result.passes) == (expected.streams, expected.passes)


def test_no_iterate_of_a_water_loop_is_unphysical():
    feed = Stream(CoolPropFluid("Water"), T="25 degC", P="2 bar", mass_flow="100 kg/h")
    heater = Watch(Heater(T="60 degC"))
    result = loop(
        0.5,
        feed,
        heat=(heater, "mixed", "spent"),
        bed=None,
        split=(Splitter([0.5, 0.5]), "spent", ["product", "recycle"]),
        blower=None,
    ).solve()
    assert result.streams["product"].mass_flow * 3600 == pytest.approx(100, rel=1e-8)
    assert result.duty == pytest.approx(100 / 3600 * 4181 * 35, rel=1e-3)
    assert all(each.mass_flow > 0 and 298 < each.T < 333.2 for each in heater.seen)


def test_a_loop_with_nothing_to_restore_the_pressure_is_named_with_its_cause():
    sheet = loop(split=(Splitter([0.5, 0.5]), "spent", ["product", "recycle"]), blower=None)
    with pytest.raises(ConvergenceError) as caught:
        sheet.solve()
    caught.match("loop through mix, heat, bed, split .* nothing in the loop restores it")
    caught.match(r"tear stream 'recycle' still changes by \S+ kg/h, \S+ K and -\S+ Pa")


def test_a_species_with_no_way_out_is_an_error():
    sheet = loop(
        feed=mixture(H2=0.9, AR=0.1),
        bed=None,
        split=(Separator({"H2": 0.5}), "hot", ["product", "back"]),
    )
    with pytest.raises(ConvergenceError, match="way out"):
        sheet.solve()


def test_a_loop_that_heats_up_without_end_says_so():
    sheet = loop(
        0.99,
        heat=(Heater(duty=0), "mixed", "spent"),
        bed=None,
        blower=(Compressor(pressure_ratio=1.1, efficiency=0.7), "back", "recycle"),
    )
    with pytest.raises(ConvergenceError, match="temperature does not settle"):
        sheet.solve()


def test_a_trial_that_chokes_is_backed_off():
    class Relief:
        """Opens steeply, so that an extrapolation from small flows overshoots."""

        def solve(self, feed):
            share = min(0.5 / flow * (feed.mass_flow / flow) ** 3, 1)
            return Splitter([share, 1 - share]).solve(feed)

    flow, watched = 2.3, Watch(bed())
    result = loop(
        bed=(watched, "hot", "spent"), split=(Relief(), "spent", ["product", "back"])
    ).solve()
    assert watched.choked
    assert result.streams["hot"].mass_flow == pytest.approx(flow, rel=1e-7)
    assert_closed(result)


def test_a_loop_whose_steady_flow_chokes_names_the_bed():
    with pytest.raises(ConvergenceError, match="bed: the flow chokes"):
        loop(0.99, FEED.replace(mass_flow=2.4)).solve()


@pytest.mark.parametrize(("recycle", "flow"), [(0.0, 0.5), (0.75, 0.0)])
def test_an_empty_recycle_and_an_empty_feed_work(recycle, flow):
    result = loop(recycle, FEED.replace(mass_flow=flow)).solve()
    assert (result.streams["product"].mass_flow, result.power) == (flow, 0)
    assert result.duty == pytest.approx(flow * 1040 * 200)
    assert "nan" not in result.summary()
    assert all(math.isfinite(each.T + each.P) for each in result.streams.values())


class Exchanger:
    """Takes its first stream half of the way to the temperature of its second."""

    def solve(self, first, second):
        if not (first.mass_flow and second.mass_flow):
            return OperationResult([first, second])
        one = Heater(T=(first.T + second.T) / 2).solve(first)
        return OperationResult([one.outlet, Heater(duty=-one.duty).solve(second).outlet])


def test_a_feed_effluent_exchanger_is_a_loop_of_heat_alone():
    result = Flowsheet(
        {"feed": FEED},
        {
            "exchanger": (Exchanger(), ["feed", "hot"], ["warm", "product"]),
            "furnace": (Heater(duty=0.5 * 1040 * 100), "warm", "hot"),
        },
    ).solve()
    assert [result.streams[name].T for name in ("warm", "hot", "product")] == pytest.approx(
        [400, 500, 400]
    )


def test_a_coolant_of_another_fluid_may_pass_through_a_loop():
    sheet = loop(0.9, mixture(H2=0.7, N2=0.3))
    cooler = (Exchanger(), ["through", "coolant"], ["spent", "warm_coolant"])
    result = Flowsheet(
        {**sheet.streams, "coolant": WATER.replace(mass_flow=50)},
        {**sheet.operations, "bed": (bed(), "hot", "through"), "cooler": cooler},
    ).solve()
    assert result.streams["product"].mass_flow == pytest.approx(0.05, rel=1e-8)
    assert pytest.approx(400) == result.streams["spent"].T
    assert_closed(result)
