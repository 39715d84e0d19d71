"""Gerrard's experiment, on drops made here from his equation."""

import math

import numpy as np
import pytest
from matplotlib import pyplot

from pbed_unitop import (
    ConstantFluid,
    ConvergenceError,
    IdealGas,
    InputError,
    PackedBed,
    Packing,
    Sphere,
    Stream,
    Tube,
    fit_settling,
    read_measurements,
)

FEED = Stream(ConstantFluid(1.2, 1.8e-5), T=293.15, P=1e5, mass_flow=1e-4)
BED = PackedBed(Tube(0.15, 0.61), Packing(Sphere(1e-3), 0.5))
HEIGHTS, SPEEDS = np.repeat([0.61, 0.56, 0.51, 0.46], 4), np.tile([0.005, 0.01, 0.015, 0.02], 4)
DROPS = 5 * 17000**2 * 0.61**4 * 0.4**2 * 1.8e-5 * SPEEDS / (HEIGHTS - 0.4 * 0.61) ** 3
TRUTH = {"voidage": 0.6, "specific_surface": 17000}


def table(drops=DROPS, heights=HEIGHTS, speeds=SPEEDS):
    return {"height": heights, "velocity": speeds, "pressure_drop": drops}


@pytest.mark.parametrize(
    ("model", "drops"), [("gerrard", DROPS), ("kozeny", DROPS * (HEIGHTS / 0.61) ** 2)]
)
def test_gerrards_bed_gives_back_its_constants_and_a_bed_that_repeats_the_drops(model, drops):
    result = fit_settling(BED, FEED, table(drops), model=model)
    assert (result.voidage, result.specific_surface) == pytest.approx((0.6, 17000))
    settled = result.bed.replace(settling=result.bed.settling.replace(height=0.46))
    feed = FEED.replace(volume_flow=0.02 * math.pi / 4 * 0.15**2)
    assert settled.solve(feed).pressure_drop == pytest.approx(drops[-1])


def test_the_expansion_of_a_gas_is_allowed_for():
    feed = Stream(IdealGas(0.029, 1.8e-5), T=293.15, P=2e4, mass_flow=1e-4)
    result = fit_settling(BED, feed, table(2e4 - np.sqrt(2e4**2 - 2 * 2e4 * DROPS)))
    assert (result.voidage, result.specific_surface) == pytest.approx((0.6, 17000))


def test_the_intervals_cover_the_truth_about_95_times_in_100():
    hits = []
    for scatter in np.random.default_rng(0).normal(1, 0.03, (100, 16)):
        intervals = fit_settling(BED, FEED, table(DROPS * scatter)).intervals
        hits.append([low < TRUTH[name] < high for name, (low, high) in intervals.items()])
    assert 0.88 <= np.mean(hits) < 1  # three binomial deviations


def test_a_file_with_units_gives_the_same_bed(tmp_path):
    rows = zip(100 * HEIGHTS, 1000 * SPEEDS, DROPS / 9.80665, strict=True)
    lines = ["height (cm),velocity (mm/s),dP (mmH2O)", *(f"{h},{u},{p}" for h, u, p in rows)]
    (tmp_path / "run.csv").write_text("\n".join(lines))
    result = fit_settling(BED, FEED, read_measurements(tmp_path / "run.csv"))
    assert (result.voidage, result.specific_surface) == pytest.approx((0.6, 17000), rel=1e-4)
    assert "17000 1/m" in str(result)


def test_flow_that_is_not_creeping_is_flagged():
    result = fit_settling(BED, FEED, table(30 * DROPS, speeds=30 * SPEEDS))
    assert "out_of_range" in [each.code for each in result.findings]


def test_data_that_are_not_of_a_settling_bed_are_refused():
    with pytest.raises(InputError, match="two heights or more"):
        fit_settling(BED, FEED, {"velocity": SPEEDS, "pressure_drop": DROPS})
    with pytest.raises(InputError, match="above the bed's original"):
        fit_settling(BED, FEED, table(heights=2 * HEIGHTS))
    with pytest.raises(ConvergenceError, match="filled to several heights"):
        fit_settling(BED, FEED, table(1e4 * SPEEDS * HEIGHTS))


def test_the_line_meets_the_axis_at_the_height_of_the_solids():
    line = fit_settling(BED, FEED, table()).plot().axes[1].lines[0]
    assert line.get_xydata()[0] == pytest.approx([0.4 * 0.61, 0])
    pyplot.close("all")
