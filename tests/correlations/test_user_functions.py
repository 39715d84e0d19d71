import math
import pickle

import numpy as np
import pytest

from pbed_unitop import (
    Cone,
    IdealGas,
    InputError,
    PackedBed,
    Packing,
    Sphere,
    Stream,
    correlation,
)

BED = PackedBed(Cone(0.2, 0.4, 1), Packing(Sphere(0.004), 0.4))
FEED = Stream(IdealGas(0.029, 1.8e-5), T=300, P=2e5, mass_flow=0.05)


def solve(law):
    return BED.replace(correlation=law).solve(FEED)


def plain(flow):
    return 150 / flow.modified_reynolds + 1.75


def with_math(flow):
    return math.exp(math.log(150 / flow.modified_reynolds)) + 1.75


def with_if(flow):
    return 150 / flow.modified_reynolds + 1.75 if flow.reynolds > 1 else 0.0


@correlation(source="our pilot plant", valid={"reynolds": (100, 1000)}, error=0.05)
def decorated(flow):
    return plain(flow)


@pytest.mark.parametrize("law", [plain, with_math, with_if, decorated])
def test_a_function_for_arrays_or_for_numbers_gives_the_built_in_result(law):
    expected = solve("ergun").pressure_drop
    assert solve(law).pressure_drop == pytest.approx(expected, rel=1e-12)
    copy = pickle.loads(pickle.dumps(BED.replace(correlation=law)))
    assert copy.solve(FEED).pressure_drop == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("law", [lambda _: 2, lambda flow: np.where(flow.reynolds > 0, 2, 3)])
def test_a_function_may_return_whole_numbers(law):
    assert solve(law).pressure_drop == pytest.approx(solve(lambda _: 2.0).pressure_drop)


def test_a_users_source_and_range_reach_the_result():
    result = solve(decorated)
    assert result.layers[0].correlation_source == "our pilot plant"
    assert "is 88.419, below the limit of 100 for decorated" in str(result.findings)


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (lambda flow: 1 / 0, "ZeroDivisionError"),
        (lambda flow: flow.reynold, "AttributeError"),
        (lambda flow: math.sqrt(-flow.reynolds), "ValueError"),
        (lambda flow: None, "must return a friction factor"),
        (lambda flow: flow.reynolds * 1j, "must return a friction factor"),
        (lambda: 1.0, "TypeError"),
        (lambda flow: -1.0, "not negative"),
        (lambda flow: flow.reynolds / 100 - 1, "not negative"),
        (lambda flow: math.nan, "must be finite"),
    ],
)
def test_a_faulty_function_is_an_input_error(law, message):
    with pytest.raises(InputError, match=message):
        solve(law)


@pytest.mark.parametrize(
    "valid", [{"reynold": (1, 2)}, {"reynolds": (2, 1)}, {"reynolds": 5}, {"reynolds": (1, None)}]
)
def test_a_faulty_range_is_refused(valid):
    with pytest.raises(InputError, match="valid"):
        correlation(source="mine", valid=valid)(plain)
