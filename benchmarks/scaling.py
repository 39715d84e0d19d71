"""How the time grows with the size of a flowsheet, and with the rows of a fit."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from peers import best_times, machine

from pbed_unitop import (
    Compressor,
    CoolPropFluid,
    Flowsheet,
    Heater,
    Mixer,
    PackedBed,
    Packing,
    Sphere,
    Splitter,
    Stream,
    Tube,
    fit,
    read_measurements,
    sweep,
)

FEED = Stream(CoolPropFluid("Nitrogen"), T=300, P=20e5, mass_flow=0.2)
BED = PackedBed(Tube(0.5, 1.0), Packing(Sphere(5e-3), 0.4))


def loops_in_series(count: int) -> dict[str, Any]:
    operations: dict[str, Any] = {}
    for i in range(count // 5):
        operations |= {
            f"mix{i}": (Mixer(), [f"s{i}", f"recycle{i}"], f"mixed{i}"),
            f"heat{i}": (Heater(T=350 + i % 2 * 20), f"mixed{i}", f"hot{i}"),
            f"bed{i}": (BED, f"hot{i}", f"spent{i}"),
            f"split{i}": (Splitter([0.3, 0.7]), f"spent{i}", [f"s{i + 1}", f"back{i}"]),
            f"blow{i}": (Compressor(P=20e5, efficiency=0.75), f"back{i}", f"recycle{i}"),
        }
    return operations


def one_long_loop(count: int) -> dict[str, Any]:
    return {
        "mix": (Mixer(), ["s0", "recycle"], "b0"),
        **{
            f"op{i}": (BED if i % 2 else Heater(T=350 + i % 4 * 10), f"b{i}", f"b{i + 1}")
            for i in range(count - 3)
        },
        "split": (Splitter([0.3, 0.7]), f"b{count - 3}", ["product", "back"]),
        "blow": (Compressor(P=20e5, efficiency=0.75), "back", "recycle"),
    }


def solving(build: Callable[[int], dict[str, Any]], count: int) -> Callable[[], object]:
    operations = build(count)
    return lambda: Flowsheet({"s0": FEED}, operations).solve()


def fitting(folder: Path, rows: int) -> Callable[[], object]:
    random = np.random.default_rng(0)
    flows = random.uniform(0.002, 1.0, rows)
    drops = sweep(BED, FEED, {"feed.mass_flow": flows})["pressure_drop"] * random.normal(
        1, 0.02, rows
    )
    path = folder / f"{rows}.csv"
    np.savetxt(
        path,
        np.column_stack([flows, drops]),
        "%.6g",
        ",",
        header="mass flow (kg/s),pressure drop (Pa)",
        comments="",
    )
    return lambda: fit(BED, FEED, read_measurements(path)).ranking


def main() -> None:
    print(machine())
    print("| Task | Small, ms | Ten times larger, ms | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        pairs = {
            "Loops in series, 20 and 200 operations": [
                solving(loops_in_series, n) for n in (20, 200)
            ],
            "One loop, 20 and 200 operations": [solving(one_long_loop, n) for n in (20, 200)],
            "Read, fit and rank, 10000 and 100000 rows": [
                fitting(Path(folder), n) for n in (10_000, 100_000)
            ],
        }
        for name, tasks in pairs.items():
            small, large = best_times(*tasks, rounds=3)
            print(f"| {name} | {small * 1e3:.0f} | {large * 1e3:.0f} | {large / small:.1f} |")


if __name__ == "__main__":
    main()
