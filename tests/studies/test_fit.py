"""Fits to series that are made here, from closed forms of Ergun's equation."""

import math

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from scipy.optimize import brentq

from pbed_unitop import (
    Cone,
    ConstantFluid,
    ConvergenceError,
    Cylinder,
    IdealGas,
    InputError,
    Layer,
    PackedBed,
    Packing,
    Sphere,
    Stream,
    Tube,
    fit,
    read_measurements,
    uncertainty,
)

WATER = Stream(ConstantFluid(1000, 1e-3), T=293.15, P=1e6, mass_flow=0.1)
AIR = Stream(IdealGas(0.029, 1.8e-5), T=300, P=3e5, mass_flow=0.01)
BED = PackedBed(Tube(0.1, 0.5), Packing(Sphere(3e-3), 0.4))
AREA, GRAVITY = math.pi / 4 * 0.1**2, 9.80665
SPEEDS = np.geomspace(1e-3, 0.2, 16)
TRUTH = {"viscous": 180, "inertial": 1.5}


def terms(viscous=180, inertial=1.5, voidage=0.4, diameter=3e-3, viscosity=1e-3):
    """a and b in: gradient times density = a G + b G²."""
    shape = (1 - voidage) / (voidage**3 * diameter)
    return viscous * viscosity * (1 - voidage) / diameter * shape, inertial * shape


def water_drop(speeds=SPEEDS, height=0.5, **constants):
    a, b = terms(**constants)
    return height * (a * speeds + 1000 * b * speeds**2)


def air_drop(flux, T=300, P=3e5, height=0.5):
    """Isothermal, with the acceleration."""
    a, b = terms(viscosity=1.8e-5)

    def miss(outlet):
        left = 0.029 / (8.314462618 * T) * (P**2 - outlet**2) / 2
        return left - (flux / 0.4) ** 2 * math.log(P / outlet) - (a * flux + b * flux**2) * height

    return P - brentq(miss, 0.2 * P, P, xtol=1e-9)


def noise(scatter, count=16, seed=0):
    return 1 + scatter * np.random.default_rng(seed).standard_normal(count)


def series(drops, speeds=SPEEDS, **others):
    return {"velocity": speeds, "pressure_drop": drops, **others}


def findings(result):
    return {each.code: each.message for each in result.findings}


def covered(result):
    return [low < TRUTH[name] < high for name, (low, high) in result.intervals.items()]


def test_a_noisy_series_gives_the_linear_least_squares_constants():
    drops = water_drop() * noise(0.03)
    result = fit(BED, WATER, series(drops))
    columns = [water_drop(viscous=1, inertial=0), water_drop(viscous=0, inertial=1)]
    exact, [squares], *_ = np.linalg.lstsq(np.transpose(columns / drops), np.ones(16), rcond=None)
    assert list(result.parameters.values()) == pytest.approx(exact, rel=1e-6)
    assert result.parameters == pytest.approx(TRUTH, rel=0.04)
    assert result.mean_deviation == pytest.approx(math.sqrt(squares / 16))
    assert result.residuals == pytest.approx(exact @ columns / drops - 1, abs=1e-6)
    fitted = result.bed.solve(WATER.replace(mass_flow=1000 * AREA * SPEEDS[3]))
    assert fitted.pressure_drop == pytest.approx(result.to_frame()["fitted"][3])


def test_the_intervals_cover_the_truth_about_95_times_in_100():
    results = [fit(BED, WATER, series(water_drop() * noise(0.03, seed=n))) for n in range(50)]
    assert 0.88 <= np.mean([covered(each) for each in results]) < 1  # three binomial deviations
    widths = [np.ptp(each.intervals["viscous"]) / (2 * 2.145) for each in results]
    scatter = np.std([each.parameters["viscous"] for each in results])
    assert np.mean(widths) == pytest.approx(scatter, rel=0.3)


def test_the_intervals_of_a_long_noisy_series_still_cover_the_truth():
    speeds = np.geomspace(1e-3, 0.2, 3000)
    result = fit(BED, WATER, series(water_drop(speeds) * noise(0.08, 3000), speeds))
    assert all(covered(result))


@pytest.mark.parametrize(
    ("made_with", "expected"),
    [
        ({"voidage": 0.36}, {"voidage": 0.36}),
        ({"diameter": 2e-3}, {"particle_diameter": 2e-3}),
        ({"diameter": 0.7 * 3e-3}, {"sphericity": 0.7}),
        ({"voidage": 0.5, "diameter": 1e-3}, {"voidage": 0.5, "particle_diameter": 1e-3}),
        ({"viscous": 200}, {"viscous": 200}),
        ({"inertial": 4}, {"inertial": 4}),
        ({"inertial": 0}, {"permeability": 1e-3 / terms(150)[0]}),
        ({}, {"permeability": 1e-3 / terms(150)[0], "forchheimer": terms(150, 1.75)[1]}),
    ],
)
def test_every_parameter_comes_back(made_with, expected):
    drops = water_drop(**{"viscous": 150, "inertial": 1.75, **made_with})
    result = fit(BED, WATER, series(drops), parameters=list(expected))
    assert result.parameters == pytest.approx(expected, rel=1e-5)


def test_the_size_of_a_cylinder_comes_back_as_that_of_its_equal_sphere():
    bed = BED.replace(packing=Packing(Cylinder(5e-3, 5e-3), 0.4))
    drops = water_drop(viscous=150, inertial=1.75)  # those of 3 mm cylinders
    result = fit(bed, WATER, series(drops), parameters="particle_diameter")
    assert result.parameters["particle_diameter"] == pytest.approx(3e-3 * 1.5 ** (1 / 3))


def test_a_gas_that_loses_half_its_pressure_gives_its_constants_from_a_start_that_chokes():
    flux = np.geomspace(0.05, 14, 14)
    drops = [air_drop(each) for each in flux]
    assert drops[-1] > 1.5e5
    result = fit(BED, AIR, {"mass_flux": flux, "pressure_drop": drops})
    assert result.parameters == pytest.approx(TRUTH, rel=1e-5)


@pytest.mark.parametrize("pressure", ["P", "outlet_pressure"])
def test_temperature_pressure_and_height_count_row_by_row(pressure):
    T, P, height = np.random.default_rng(0).uniform([280, 2e5, 0.2], [400, 4e5, 0.8], (14, 3)).T
    flux = np.geomspace(0.05, 8, 14)
    drops = np.vectorize(air_drop)(flux, T, P, height)
    table = {
        "volume_flow": flux * AREA * 8.314462618 * T / (0.029 * P),
        "pressure_gradient": drops / height,
        "T": T,
        "height": height,
        pressure: P if pressure == "P" else P - drops,
    }
    assert fit(BED, AIR, pd.DataFrame(table)).parameters == pytest.approx(TRUTH, rel=1e-5)


@pytest.mark.parametrize(("direction", "head"), [("up", 1), ("down", -1), ("up", 0)])
def test_a_cone_counts_with_its_pressure_recovery_and_static_head(direction, head):
    (a, b), first, last = terms(), 0.1, 0.3
    friction = a * SPEEDS * 0.5 * first / last
    friction += (
        1000 * b * SPEEDS**2 * 0.5 * first * (1 - (first / last) ** 3) / (3 * (last - first))
    )
    recovery = 500 * (SPEEDS / 0.4) ** 2 * (1 - (first / last) ** 4)
    drops = friction - recovery + head * 1000 * GRAVITY * 0.5
    bed = BED.replace(geometry=Cone(first, last, 0.5), direction=direction)
    result = fit(bed, WATER, series(drops), includes_static_head=bool(head))
    assert result.parameters == pytest.approx(TRUTH, rel=1e-5)


@pytest.mark.parametrize(
    ("speeds", "diameter", "held", "advice"),
    [
        (SPEEDS / 2000, 3e-3, "inertial", "higher"),
        (np.linspace(0.4, 1, 16), 0.02, "viscous", "lower"),
    ],
)
def test_a_constant_that_the_flows_do_not_reach_is_said_to_be_undetermined(
    speeds, diameter, held, advice
):
    drops = water_drop(speeds, diameter=diameter) * noise(0.02)
    result = fit(BED.replace(packing=Packing(Sphere(diameter), 0.4)), WATER, series(drops, speeds))
    [other] = set(TRUTH) - {held}
    assert result.intervals[held] is None
    assert result.parameters[other] == pytest.approx(TRUTH[other], rel=0.02)
    assert f"cannot determine {held}" in findings(result)["undetermined"]
    assert f"{advice} flows" in findings(result)["undetermined"]
    assert list(result.uncertainty["inputs"]) == [f"bed.correlation.{other}"]


def test_size_and_sphericity_cannot_be_told_apart():
    drops = water_drop(viscous=150, inertial=1.75, diameter=2e-3)
    result = fit(BED, WATER, series(drops), parameters=["particle_diameter", "sphericity"])
    assert "cannot be told from that of particle_diameter" in findings(result)["undetermined"]
    assert math.prod(result.parameters.values()) == pytest.approx(2e-3)


def test_an_empty_vessel_run_is_subtracted_as_a_column_or_as_a_table():
    def loss(speeds):
        return 2e4 * speeds + 3e5 * speeds**2 + 1000 * GRAVITY * 0.5

    bed, drops, few = BED.replace(direction="up"), water_drop() + loss(SPEEDS), SPEEDS[2:12:3]
    by_column = fit(bed, WATER, series(drops, empty_pressure_drop=loss(SPEEDS)))
    by_table = fit(bed, WATER, series(drops), empty_vessel=series(loss(few), few))
    assert by_column.parameters == pytest.approx(TRUTH, rel=1e-5)
    assert by_table.parameters == pytest.approx(TRUTH, rel=1e-5)
    assert "rows 13, 14, 15, 16" in findings(by_table)["extrapolated"]


def test_points_past_fluidization_are_flagged_and_left_out_unless_the_bed_is_restrained():
    bed = BED.replace(packing=Packing(Sphere(3e-3), 0.4, 2500), direction="up")
    weight, fixed = 0.6 * 1500 * GRAVITY * 0.5, water_drop()
    lifted = np.where(fixed < weight, fixed, 0.9 * weight)
    result = fit(bed, WATER, series(lifted), includes_static_head=False)
    assert result.parameters == pytest.approx(TRUTH, rel=1e-5)
    assert result.to_frame()["used"].tolist() == (fixed < weight).tolist()
    assert "left out" in findings(result)["fluidized"]
    held = fit(bed, WATER, series(fixed), includes_static_head=False, restrained=True)
    assert held.to_frame()["used"].all()
    assert "They are used" in findings(held)["fluidized"]


def test_the_law_that_made_the_data_ranks_first():
    modified = 1000 * SPEEDS * 3e-3 / (1e-3 * 0.6)
    kta = (160 / modified + 3 / modified**0.1) * 1000 * SPEEDS**2 / 3e-3 * 0.6 / 0.4**3 * 0.5
    result = fit(BED, WATER, series(kta))
    assert result.ranking[0].correlation == "kta"
    assert result.ranking[0].mean_deviation < 1e-6
    [ergun] = (each for each in result.ranking if each.correlation == "ergun")
    misses = water_drop(viscous=150, inertial=1.75) / kta - 1
    assert ergun[1:3] == pytest.approx((np.sqrt(np.mean(misses**2)), misses.mean()))
    assert "Built-in laws on the same data" in str(result)


def test_doubtful_rows_are_named():
    drops = water_drop() * noise(0.01)
    drops[4] *= 1.5
    result = fit(BED, WATER, series(np.r_[drops, 0], np.r_[SPEEDS, 0]))
    assert "row 5" in findings(result)["outliers"]
    assert "row 17" in findings(result)["rows_left_out"]


def test_a_law_of_the_wrong_form_is_said_to_fit_poorly():
    speeds = np.geomspace(1e-3, 0.2, 40)
    result = fit(BED, WATER, series(water_drop(speeds), speeds), parameters="permeability")
    assert {"poor_fit", "systematic_residuals"} <= set(findings(result))


def test_the_fits_uncertainty_gives_the_prediction_interval_of_a_regression():
    drops = water_drop() * noise(0.03)
    result = fit(BED, WATER, series(drops))
    at = np.array(
        [water_drop(0.03, viscous=1, inertial=0), water_drop(0.03, viscous=0, inertial=1)]
    )
    design = [water_drop(viscous=1, inertial=0), water_drop(viscous=0, inertial=1)] / drops
    spread = math.sqrt(at @ np.linalg.inv(design @ design.T) @ at * sum(result.residuals**2) / 14)
    feed = WATER.replace(mass_flow=30 * AREA)
    for changes, exact in (
        ({"law_error": 0}, spread),
        ({}, math.hypot(spread, result.mean_deviation * water_drop(0.03))),
    ):
        samples = uncertainty(result.bed, feed, **result.uncertainty | changes).to_frame()
        assert samples["pressure_drop"].std() == pytest.approx(exact, rel=0.05)


def test_a_laboratory_file_gives_the_constants_and_keeps_its_row_numbers(tmp_path):
    litres = np.geomspace(20, 2000, 12)
    flux = litres / 6e4 * 101325 * 0.029 / (8.314462618 * 273.15) / AREA
    rows = [f"{q:.6f};{air_drop(g) / 100:.6f}" for q, g in zip(litres, flux, strict=True)]
    path = tmp_path / "run.csv"
    text = "\n".join(["Run 4", "flow (NL/min);ΔP [mbar]", *rows]).replace(".", ",")
    path.write_text(text, encoding="utf-16")
    result = fit(BED, AIR, read_measurements(path))
    assert result.parameters == pytest.approx(TRUTH, rel=1e-4)
    assert result.to_frame()["row"].tolist() == list(range(3, 15))


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("run.csv", {}, "read_measurements"),
        ({"speed": [1], "pressure_drop": [1]}, {}, "column 'speed'"),
        ({"pressure_drop": [1, 2, 3]}, {}, "velocity"),
        (series([1, 2]), {}, "columns of one length"),
        (series([10, 20], [0.01, 0.02]), {}, "needs at least 3"),
        (series(-water_drop()), {}, "Check the sign"),
        (series(np.r_[water_drop()[:15], np.nan]), {}, "row 16"),
        (series(water_drop()), {"parameters": ["porosity"]}, "voidage"),
        (series(water_drop()), {"parameters": ["permeability", "voidage"]}, "go with no others"),
        (series(water_drop()), {"empty_vessel": series([1], [0.1])}, "two flows or more"),
    ],
)
def test_bad_measurements_are_refused(table, options, message):
    with pytest.raises(InputError, match=message):
        fit(BED, WATER, table, **options)


def test_the_packing_of_a_layered_bed_cannot_be_fitted():
    bed = BED.replace(packing=[Layer(BED.packing, 0.2), Layer(BED.packing)])
    with pytest.raises(InputError, match="cannot tell the layers"):
        fit(bed, WATER, series(water_drop()), parameters="voidage")


def test_flows_that_no_bed_could_pass_are_named():
    with pytest.raises(ConvergenceError, match="no solution for row 3"):
        fit(BED, AIR, {"mass_flow": [0.01, 0.02, 500], "pressure_drop": [500, 2000, 9000]})


def test_the_plot_has_units_on_its_axes():
    drops, residuals = fit(BED, WATER, series(water_drop() * noise(0.02))).plot("metric").axes
    assert drops.get_ylabel().endswith("[mbar]")
    assert residuals.get_xlabel().endswith("[m/s]")
    pyplot.close("all")
