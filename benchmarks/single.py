"""One solve at a fresh inlet state, beside a hand-written script; and the time to import."""

import subprocess
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from peers import best_times, cantera_peer, cone, coolprop_peer, machine

from pbed_unitop import CanteraFluid, CoolPropFluid, Stream

NATURAL_GAS = {"Methane": 0.85, "Ethane": 0.06, "Propane": 0.03, "Nitrogen": 0.03, "CO2": 0.03}
SYNGAS = {"H2": 0.2, "CO": 0.3, "N2": 0.5}


def row(
    name: str,
    thermal: str,
    peer: Callable[[float, float, float], float],
    count: int,
    fluid: Any,
    T: float,
    P: float,
    **more: Any,
) -> None:
    bed, random = cone(thermal), np.random.default_rng(0)

    def states() -> list[list[float]]:
        return (random.uniform(0.98, 1.02, (count, 3)) * [T, P, 1.2]).tolist()

    def solve(T: float, P: float, mass_flow: float) -> Any:
        return bed.solve(Stream(fluid, T=T, P=P, mass_flow=mass_flow, **more))

    def in_full(*state: float) -> object:
        result = solve(*state)
        return result.outlet, result.findings

    theirs, ours, full = best_times(
        lambda: [peer(*each) for each in states()],
        lambda: [solve(*each).pressure_drop for each in states()],
        lambda: [in_full(*each) for each in states()],
        rounds=15,
    )
    apart = solve(T, P, 1.2).friction_drop / peer(T, P, 1.2) - 1
    print(
        f"| {name} | {theirs / count * 1e6:.0f} | {ours / count * 1e6:.0f} | {ours / theirs:.2f} "
        f"| {full / theirs:.2f} | {apart:+.0e} |"
    )


def import_time(statement: str) -> float:
    code = f"import time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(9))


def main() -> None:
    print(machine())
    print(
        "| Case | Script, µs | Ours, µs | Ratio | With outlet and findings | Friction differs by |"
    )
    print("|---|---|---|---|---|---|")
    nitrogen = CoolPropFluid("Nitrogen")
    row("Nitrogen, isothermal", "isothermal", coolprop_peer("Nitrogen"), 100, nitrogen, 500, 1e6)
    row(
        "Nitrogen, adiabatic",
        "adiabatic",
        coolprop_peer("Nitrogen", adiabatic=True),
        30,
        nitrogen,
        500,
        1e6,
    )
    peer = cantera_peer("gri30.yaml", SYNGAS)
    row(
        "Cantera, gri30",
        "isothermal",
        peer,
        100,
        CanteraFluid("gri30.yaml"),
        500,
        1e6,
        mole_fractions=SYNGAS,
    )
    gas, peer = (
        CoolPropFluid(list(NATURAL_GAS)),
        coolprop_peer("&".join(NATURAL_GAS), list(NATURAL_GAS.values())),
    )
    row("Five components, 500 K", "isothermal", peer, 10, gas, 500, 1e6, mole_fractions=NATURAL_GAS)
    row(
        "Five components, 300 K, with dew-point tests",
        "isothermal",
        peer,
        10,
        gas,
        300,
        1e6,
        mole_fractions=NATURAL_GAS,
    )
    numpy = import_time("import numpy")
    for statement in ("import pbed_unitop", "from pbed_unitop import PackedBed, Stream"):
        print(f"`{statement}`: {import_time(statement) / numpy:.2f} times `import numpy`")


if __name__ == "__main__":
    main()
