"""A million cases, tables and data frame included, beside the script for one case."""

import resource
import sys
from collections.abc import Callable

import numpy as np
import pandas  # noqa: F401 (importing it is not part of a sweep's time)
from peers import best_times, cone, coolprop_peer, machine

from pbed_unitop import CoolPropFluid, Stream, sweep

MILLION, PEER_CASES = 1_000_000, 200
FLOW, T, P = {"feed.mass_flow": (0.2, 1.4)}, {"feed.T": (300, 700)}, {"feed.P": (8e5, 20e5)}
SWEEPS = {
    "Flow": ("isothermal", FLOW),
    "Flow, T and P": ("isothermal", FLOW | T | P),
    "Flow, T and P, adiabatic": ("adiabatic", FLOW | T | P),
    "Outlet diameter and height": (
        "isothermal",
        {"bed.geometry.outlet_diameter": (0.45, 0.8), "bed.geometry.height": (1, 4)},
    ),
    "Particle size": ("isothermal", {"bed.packing.particle.diameter": (2e-3, 6e-3)}),
    "Voidage": ("isothermal", {"bed.packing.voidage": (0.36, 0.45)}),
    "Flow, a third of the cases choked": ("isothermal", {"feed.mass_flow": (0.2, 3.8)}),
}


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def task(thermal: str, ranges: dict[str, tuple[float, float]], count: int) -> Callable[[], object]:
    random, feed = (
        np.random.default_rng(0),
        Stream(CoolPropFluid("Nitrogen"), T=500, P=1e6, mass_flow=1.2),
    )
    inputs = {path: random.uniform(*ends, count) for path, ends in ranges.items()}
    return lambda: sweep(cone(thermal), feed, inputs, progress=False)


def main() -> None:
    print(machine())
    peer, flows = coolprop_peer("Nitrogen"), np.linspace(0.2, 1.4, PEER_CASES).tolist()
    print("| Varied | Peer, µs a case | Ours, µs a case | Times the peer |\n|---|---|---|---|")
    for name, (thermal, ranges) in SWEEPS.items():
        rounds = 1 if "choked" in name else 3
        theirs, ours = best_times(
            lambda: [peer(500, 1e6, each) for each in flows],
            task(thermal, ranges, MILLION),
            rounds=rounds,
        )
        theirs, ours = theirs / PEER_CASES, ours / MILLION
        print(
            f"| {name} | {theirs * 1e6:.0f} | {ours * 1e6:.2f} | {theirs / ours:.0f} |", flush=True
        )
    before = peak_megabytes()
    print(f"Peak memory of the process so far: {before:.0f} MB")
    [one], [ten] = (
        best_times(task("isothermal", FLOW, count), rounds=2) for count in (MILLION, 10 * MILLION)
    )
    print(f"Ten million cases take {ten / one:.1f} times as long as one million.")
    print(
        f"Peak memory is then {peak_megabytes():.0f} MB. The table is 340 MB, and the input 80 MB."
    )


if __name__ == "__main__":
    main()
