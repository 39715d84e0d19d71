"""Fluids, beds and sheets that the tests of flowsheets and studies share."""

import math

from pbed_unitop import (
    Compressor,
    ConstantFluid,
    Flowsheet,
    Heater,
    IdealGas,
    Mixer,
    PackedBed,
    Packing,
    Sphere,
    Splitter,
    Stream,
    Tube,
)

R = 8.314462618
GAS = IdealGas(0.028, 2e-5, heat_capacity=1040)
LIQUID = ConstantFluid(1000, 1e-3, heat_capacity=4180)
FEED = Stream(GAS, T=300, P=5e5, mass_flow=0.5)
WATER = Stream(LIQUID, T=300, P=5e5, mass_flow=2.0)
BEADS = Packing(Sphere(0.003), 0.4, 2000)


def bed(diameter=0.6, height=2.0, packing=BEADS, **options):
    return PackedBed(Tube(diameter, height), packing, **options)


def ergun(flow, diameter, *, density=1000.0, viscosity=1e-3, size=0.003, voidage=0.4):
    """Ergun's gradient, written out here."""
    flux, solid = flow / (math.pi / 4 * diameter**2), 1 - voidage
    return (
        (150 * solid * viscosity / size + 1.75 * flux)
        * flux
        * solid
        / (voidage**3 * size * density)
    )


def loop(recycle=0.75, feed=FEED, **others):
    """A mixer, a heater, a bed, a purge and a compressor. `others` replace or add operations."""
    operations = {
        "mix": (Mixer(), ["feed", "recycle"], "mixed"),
        "heat": (Heater(T=500), "mixed", "hot"),
        "bed": (bed(), "hot", "spent"),
        "split": (
            Splitter({"product": 1 - recycle, "back": recycle}),
            "spent",
            ["product", "back"],
        ),
        "blower": (Compressor(P=feed.P, efficiency=0.75), "back", "recycle"),
    }
    return Flowsheet({"feed": feed}, {k: v for k, v in (operations | others).items() if v})


def nested():
    return loop(
        0.9,
        inner_mix=(Mixer(), ["hot", "inner"], "both"),
        bed=(bed(3.0), "both", "through"),
        inner_split=(Splitter([0.4, 0.6]), "through", ["spent", "turned"]),
        fan=(Compressor(P=5e5, efficiency=0.8), "turned", "inner"),
    )


def assert_closed(result):
    """From the streams themselves, and not from the result's own closures."""
    sheet = result.flowsheet
    used = {name for _, inlets, _ in sheet.operations.values() for name in inlets}
    feeds = list(sheet.streams.values())
    products = [stream for name, stream in result.streams.items() if name not in used]
    fed = sum(each.mass_flow for each in feeds)
    assert abs(sum(each.mass_flow for each in products) - fed) <= 1e-8 * fed
    taken = [value for each in result.operations.values() for value in (each.duty, each.power)]
    out, into = (sum(s.mass_flow * s.enthalpy for s in side) for side in (products, feeds))
    assert abs(out - into - sum(taken)) <= 1e-6 * max(map(abs, taken))


def assert_labelled(figure, *labels):
    """The figure draws, has these axis labels, and clips none of its text."""
    from matplotlib import pyplot

    figure.canvas.draw()
    found = {text for axes in figure.axes for text in (axes.get_xlabel(), axes.get_ylabel())}
    drawn, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.01)
    pyplot.close(figure)
    assert set(labels) <= found
    assert page.contains(*drawn.min)
    assert page.contains(*drawn.max)
