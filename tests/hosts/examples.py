"""Beds, and the manual's code, for the tests of both hosts."""

import re
from pathlib import Path

from pbed_unitop import PackedBed, Packing, Sphere, Tube

ROOT = Path(__file__).parents[2]


def tube(diameter=0.1, height=2.0, particle=3e-3, **options):
    packing = Packing(Sphere(diameter=particle), voidage=0.4)
    return PackedBed(Tube(diameter=diameter, height=height), packing, **options)


def ergun(mass_flow, density, viscosity, diameter=0.1, height=2.0, particle=3e-3):
    """The drop across `tube` at constant properties, by the fluids library."""
    from fluids import Ergun

    velocity = mass_flow / (density * 3.141592653589793 * diameter**2 / 4)
    return Ergun(dp=particle, voidage=0.4, vs=velocity, rho=density, mu=viscosity, L=height)


def section(heading):
    page = (ROOT / "docs" / "hosts.md").read_text(encoding="utf-8")
    return page.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def run_manual(heading):
    namespace = {}
    for block in re.findall(r"```python\n(.*?)```", section(heading), re.DOTALL):
        exec(block, namespace)
    return namespace


def stated_difference(heading, case):
    """The percentage in the manual's table, as a fraction, and half a unit of its last digit."""
    [row] = [line for line in section(heading).splitlines() if line.startswith(f"| {case} |")]
    figure = row.split("|")[3].strip().removesuffix(" %")
    return float(figure) / 100, 0.51 * 10.0 ** -len(figure.partition(".")[2]) / 100
