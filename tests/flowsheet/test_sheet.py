import pickle
from dataclasses import dataclass
from itertools import combinations

import pytest

from pbed_unitop import (
    CanteraFluid,
    Compressor,
    ConvergenceError,
    CoolPropFluid,
    Flowsheet,
    Heater,
    InputError,
    Mixer,
    OperationResult,
    Specification,
    Splitter,
    UnreachableError,
    Valve,
    read_case,
    size,
)
from tests.flowsheet.parts import (
    FEED,
    WATER,
    assert_closed,
    assert_labelled,
    bed,
    ergun,
    loop,
    nested,
)


@dataclass(frozen=True)
class Strainer:
    resistance: float

    def solve(self, feed):
        loss = self.resistance * feed.mass_flow**2
        return OperationResult([feed.replace(P=feed.P - loss)], loss=loss)


class Leak:
    def __init__(self, flow):
        self.flow = flow

    def solve(self, feed):
        flows = (feed.mass_flow - self.flow, self.flow)
        return OperationResult([feed.replace(mass_flow=flow) for flow in flows])


CASE = """
format: 1
fluid: {coolprop: Nitrogen}
streams:
  feed: {T: 300 K, P: 5 bar, mass_flow: 0.5 kg/s}
operations:
  mix:    {type: mixer, inlets: [feed, recycle], outlet: mixed}
  heat:   {type: heater, inlet: mixed, outlet: hot, T: 500 K}
  bed:
    type: packed_bed
    inlet: hot
    outlet: spent
    geometry: {shape: tube, diameter: 0.6 m, height: 2 m}
    packing: {shape: sphere, diameter: 3 mm, voidage: 0.4}
    thermal: isothermal
  split:  {type: splitter, inlet: spent, outlets: {product: 0.25, back: 0.75}}
  blower: {type: compressor, inlet: back, outlet: recycle, P: 5 bar, efficiency: 0.75}
"""


def test_a_heated_nitrogen_loop_agrees_with_its_bed_alone_and_with_coolprop(tmp_path):
    from CoolProp.CoolProp import PropsSI

    feed, reactor = FEED.replace(fluid=CoolPropFluid("Nitrogen")), bed(thermal="isothermal")
    (tmp_path / "loop.yaml").write_text(CASE)
    result = read_case(tmp_path / "loop.yaml").solve()
    drop = reactor.solve(feed.replace(T=500, mass_flow=2)).pressure_drop
    assert result.operations["bed"].pressure_drop == pytest.approx(drop, rel=1e-7)
    start, entropy = (PropsSI(each, "T", 500, "P", 5e5 - drop, "Nitrogen") for each in "HS")
    work = (PropsSI("H", "P", 5e5, "S", entropy, "Nitrogen") - start) / 0.75
    assert result.power == pytest.approx(1.5 * work, rel=1e-6)
    assert_closed(result)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mix": (Mixer(), ["feed", "recyle"], "mixed")}, "'recyle' .* Did you mean 'recycle'"),
        ({"mix": (Mixer(), ["recycle"], "mixed")}, "'feed' is not connected"),
        ({"vent": (Valve(P=1e5), "hot", "vented")}, "'hot' is used twice"),
        ({"vent": (Valve(P=1e5), "product", "hot")}, "'hot' is an outlet of 'vent'"),
        ({"vent": (Valve(P=1e5), "a", "a")}, "No stream enters 'vent'"),
        ({"heat": (Heater(T=500), ["mixed", "product"], "hot")}, "cannot take the 2 inlets"),
        ({"split": (Splitter([0.5, 0.5]), "spent", "back")}, "has 2 outlets"),
        ({"split": (Splitter({"a": 0.5, "back": 0.5}), "spent", ["b", "back"])}, "fractions for"),
        ({"heat": (Heater, "mixed", "hot")}, r"Heater\(\.\.\.\)"),
        ({"heat": ("heater", "mixed", "hot")}, "operations.heat must be"),
        ({"v.1": (Valve(P=1e5), "product", "vented")}, "without a full stop"),
    ],
)
def test_a_bad_connection_is_named_before_solving(changes, message):
    with pytest.raises(InputError, match=message):
        loop(**changes)


def test_named_fractions_go_to_their_outlets_in_any_order():
    split = (Splitter({"a": 0.2, "b": 0.8}), "feed", ["b", "a"])
    assert Flowsheet({"feed": FEED}, {"split": split}).solve().streams[
        "a"
    ].mass_flow == pytest.approx(0.1)


def test_a_branch_without_flow_takes_no_heat_and_sets_no_pressure():
    result = Flowsheet(
        {"feed": FEED},
        {
            "split": (Splitter([1, 0]), "feed", ["main", "side"]),
            "valve": (Valve(P=1e5), "side", "low"),
            "heat": (Heater(duty=1e3), "low", "warm"),
            "bed": (bed(), "warm", "spent"),
            "mix": (Mixer(), ["spent", "main"], "product"),
        },
    ).solve()
    assert (result.streams["product"], result.duty) == (FEED, 0)
    assert [each.message for each in result.findings] == [
        "heat: Nothing flows, so the duty is not taken up."
    ]


def test_a_stream_heated_beyond_its_fluids_data_is_reported():
    feed = FEED.replace(fluid=CanteraFluid("h2o2.yaml"), mole_fractions={"N2": 1})
    result = Flowsheet({"feed": feed}, {"heat": (Heater(duty="4 MW"), "feed", "hot")}).solve()
    [finding] = result.findings
    assert finding.message.startswith("stream hot: ")
    assert "extrapolated" in finding.message


def test_a_dataclass_operation_works_in_a_loop_and_can_be_sized():
    sheet = loop(bed=(Strainer(1e3), "hot", "spent"))
    assert sheet.solve().operations["bed"].loss == pytest.approx(4e3)
    assert size(sheet, vary="bed.resistance", target={"bed.loss": 1e4}).value == pytest.approx(2500)


def test_a_plain_class_works_in_a_loop_and_says_how_to_be_varied():
    sheet = loop(0.5, bed=(Leak(0.1), "hot", ["spent", "lost"]))
    assert sheet.solve().streams["product"].mass_flow == pytest.approx(0.4)
    with pytest.raises(InputError, match="Make Leak a dataclass"):
        size(sheet, vary="bed.flow", target={"product.mass_flow": 0.3})


def test_an_operation_with_the_wrong_number_of_outlets_is_named():
    with pytest.raises(InputError, match="bed: it has 2 outlets, but 1"):
        loop(bed=(Leak(0.1), "hot", "spent")).solve()


def test_sheets_and_results_survive_pickling():
    sheet = loop().replace(specifications=[Specification("heat.T", {"product.T": 450})])
    copy, result = pickle.loads(pickle.dumps((sheet, sheet.solve())))
    assert copy == sheet
    assert copy.solve().summary() == result.summary()


def test_the_stream_table_has_a_row_for_each_stream_and_units():
    table = loop().solve().to_frame("metric").set_index("stream")
    assert list(table.index) == ["feed", "mixed", "hot", "spent", "product", "back", "recycle"]
    assert table.loc["hot", "mass_flow [kg/h]"] == pytest.approx(7200)


def test_the_diagram_names_everything_and_no_labels_overlap():
    result = nested().solve()
    figure = result.plot()
    labels = [each for each in figure.axes[0].texts if each.get_text()]
    assert {*result.streams, *result.operations} <= {each.get_text() for each in labels}
    boxes = [each.get_window_extent() for each in labels]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert_labelled(figure)


def specified(sheet, *pairs):
    return sheet.replace(specifications=[Specification(*pair) for pair in pairs]).solve()


def test_a_specification_varies_a_split_inside_a_loop():
    result = specified(loop(), ("split.fractions.product", {"recycle.mass_flow": "0.75 kg/s"}))
    assert result.varied == pytest.approx({"split.fractions.product": 0.4}, rel=1e-6)
    assert result.flowsheet.operations["split"][0].fractions["back"] == pytest.approx(0.6, rel=1e-6)


def train():
    return Flowsheet(
        {"feed": WATER},
        {
            "heat": (Heater(duty=1e3), "feed", "warm"),
            "guard": (bed(0.3, 0.5), "warm", "guarded"),
            "main": (bed(0.2), "guarded", "product"),
        },
    )


def test_specifications_that_disturb_each_other_are_met_together():
    drop = 2 * ergun(3.0, 0.2)
    result = specified(
        train(), ("heat.duty", {"warm.T": 320}), ("feed.mass_flow", {"main.pressure_drop": drop})
    )
    assert result.varied == pytest.approx(
        {"heat.duty": 3 * 4180 * 20, "feed.mass_flow": 3}, rel=1e-5
    )


def test_specifications_in_a_loop_are_met_together():
    result = specified(
        loop(),
        ("bed.geometry.height", {"bed.pressure_drop": 2e4}),
        ("split.fractions.back", {"hot.mass_flow": 1.0}),
    )
    assert result.varied["split.fractions.back"] == pytest.approx(0.5, rel=1e-6)
    assert result.flowsheet.solve().operations["bed"].pressure_drop == pytest.approx(2e4, rel=1e-6)


def test_specifications_that_conflict_are_an_error():
    with pytest.raises(ConvergenceError, match="cannot all be met together"):
        specified(train(), ("heat.duty", {"warm.T": 320}), ("feed.T", {"warm.T": 330}))


def test_a_target_that_does_not_depend_on_the_input_says_so():
    with pytest.raises(UnreachableError, match="does not depend"):
        specified(train(), ("heat.duty", {"product.mass_flow": 3}))


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        (("heat.dutty", {"warm.T": 320}), "Did you mean 'duty'"),
        (("heat.duty", {"wram.T": 320}), "Did you mean 'warm'"),
        (("heat.duty", {"warm.T": "3 bar"}), "warm.T"),
    ],
)
def test_a_bad_specification_is_named(pair, message):
    with pytest.raises(InputError, match=message):
        specified(train(), pair)


def test_size_works_on_a_whole_loop():
    design = size(loop(), vary="bed.geometry.diameter", target={"blower.power": "5 kW"})
    assert loop(bed=(bed(design.value), "hot", "spent")).solve().power == pytest.approx(
        5e3, rel=1e-6
    )


def test_size_hands_back_the_bed_it_varied_and_the_feed_that_a_specification_set():
    sheet = train().replace(specifications=[Specification("feed.mass_flow", {"warm.mass_flow": 3})])
    design = size(sheet, vary="main.geometry.height", target={"main.pressure_drop": 1e5})
    assert design.bed.geometry.height == pytest.approx(1e5 / ergun(3, 0.2), rel=1e-6)
    assert design.feed.mass_flow == pytest.approx(3)


def test_size_works_on_a_sheet_without_a_bed():
    blower = (Compressor(P=6e5, efficiency=0.7), "feed", "product")
    sheet = Flowsheet({"feed": FEED}, {"blower": blower})
    design = size(sheet, vary="feed.mass_flow", target={"power": 3 * sheet.solve().power})
    assert design.feed.mass_flow == pytest.approx(1.5)
    with pytest.raises(InputError, match="no PackedBed"):
        _ = design.bed
