import math

import pytest

from pbed_unitop import Cone, InputError, Layer, Packing, Sphere, space_velocities
from tests.flowsheet.parts import BEADS, FEED, WATER, R, assert_labelled, bed

VOLUME = math.pi * 0.09 * 2


def test_every_form_for_a_gas():
    found = space_velocities(bed(), FEED, effective_fraction=0.8)
    ghsv = 0.5 / 0.028 * R * 273.15 / 101325 / VOLUME
    assert found.actual == pytest.approx(0.5 / 0.028 * R * 300 / 5e5 / VOLUME)
    assert (found.ghsv, found.lhsv) == (pytest.approx(ghsv), None)
    assert found.whsv == pytest.approx(0.5 / (VOLUME * 0.6 * 2000))
    assert (found.per_solid_volume, found.per_effective_volume) == pytest.approx(
        (ghsv / 0.6, ghsv / 0.48)
    )


def test_every_form_for_a_liquid():
    found = space_velocities(bed(packing=Packing(Sphere(0.003), 0.4)), WATER)
    assert (found.ghsv, found.whsv) == (None, None)
    assert (found.actual, found.lhsv, found.per_solid_volume * 0.6) == pytest.approx(
        [0.002 / VOLUME] * 3
    )


def test_the_ghsv_is_at_the_feeds_reference_state_which_is_shown():
    found = space_velocities(
        bed(), FEED.replace(reference_state=("25 degC", "1 bar")), ghsv="3600 1/h"
    )
    assert found.feed.mass_flow == pytest.approx(VOLUME * 1e5 * 0.028 / (R * 298.15))
    assert "GHSV at 25 °C and 100 kPa" in found.summary()


@pytest.mark.parametrize(
    ("feed", "stated", "flow"),
    [
        (FEED, {"space_velocity": "360 1/h"}, 0.1 * 5e5 * 0.028 / (R * 300)),
        (FEED, {"ghsv": "3600 1/h"}, 101325 * 0.028 / (R * 273.15)),
        (FEED, {"whsv": "3 1/h"}, 1.0),
        (FEED, {"lhsv": "3.6 1/h", "liquid_density": 790}, 0.79),
        (WATER, {"lhsv": "3.6 1/h"}, 1.0),
    ],
)
def test_a_feed_is_set_by_a_space_velocity(feed, stated, flow):
    assert space_velocities(bed(), feed, **stated).feed.mass_flow == pytest.approx(flow * VOLUME)


def test_the_whsv_of_a_layered_cone_weighs_each_layer():
    layers = [Layer(BEADS.replace(particle_density=1000), height=1), Layer(BEADS)]
    cone = bed(packing=layers).replace(geometry=Cone(0.4, 0.8, 2))
    mass = 0.6 * math.pi / 12 * (1000 * (0.16 + 0.24 + 0.36) + 2000 * (0.36 + 0.48 + 0.64))
    found = space_velocities(cone, WATER, whsv="3.6 1/h")
    assert (found.feed.mass_flow, found.whsv) == pytest.approx((mass / 1000, 1e-3))


@pytest.mark.parametrize(
    ("feed", "stated", "message"),
    [
        (FEED, {"ghsv": 5000}, "Write '5000 1/h'"),
        (FEED, {"lhsv": "2 1/h"}, "the feed is a gas"),
        (WATER, {"ghsv": "2 1/h"}, "the feed is a liquid"),
        (FEED, {"ghsv": "2 1/h", "whsv": "2 1/h"}, "whsv"),
    ],
)
def test_a_form_that_does_not_apply_is_refused(feed, stated, message):
    with pytest.raises(InputError, match=message):
        space_velocities(bed(), feed, **stated)


def test_the_plot_names_the_reference_state():
    figure = space_velocities(bed(), FEED).plot()
    assert_labelled(figure, "GHSV at 0 °C and 101.325 kPa [1/h]", "Pressure drop [Pa]")
