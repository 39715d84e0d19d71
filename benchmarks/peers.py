"""The scripts that people write today, done well, and the way that everything here is timed."""

import math
import os
import platform
import time
from collections.abc import Callable, Sequence

import fluids
from scipy.integrate import solve_ivp

from pbed_unitop import Cone, PackedBed, Packing, Sphere

INLET, OUTLET, HEIGHT, PARTICLE, VOIDAGE = 0.4, 0.6, 3.0, 3e-3, 0.4
Properties = Callable[[float], tuple[float, float]]
"""From pressure to density and viscosity."""


def cone(thermal: str = "isothermal") -> PackedBed:
    return PackedBed(
        Cone(INLET, OUTLET, HEIGHT), Packing(Sphere(PARTICLE), VOIDAGE), thermal=thermal
    )


def by_hand(properties: Properties, P: float, mass_flow: float) -> float:
    """The pressure drop of the same cone, by DOP853 at rtol 1e-8 and `fluids.Ergun`."""

    def gradient(position: float, pressure: Sequence[float]) -> list[float]:
        density, viscosity = properties(pressure[0])
        area = math.pi / 4 * (INLET + (OUTLET - INLET) * position / HEIGHT) ** 2
        return [-fluids.Ergun(PARTICLE, VOIDAGE, mass_flow / (density * area), density, viscosity)]

    return float(P - solve_ivp(gradient, (0, HEIGHT), [P], method="DOP853", rtol=1e-8).y[0, -1])


def coolprop_peer(
    names: str, fractions: Sequence[float] = (), adiabatic: bool = False
) -> Callable[[float, float, float], float]:
    """With one reused `AbstractState`. A mixture has its phase imposed, and no test of it."""
    import CoolProp

    state = CoolProp.AbstractState("HEOS", names)
    if fractions:
        state.set_mole_fractions(fractions)
        state.specify_phase(CoolProp.iphase_gas)

    def solve(T: float, P: float, mass_flow: float) -> float:
        if adiabatic:
            state.update(CoolProp.PT_INPUTS, P, T)
            enthalpy = state.hmass()

        def properties(pressure: float) -> tuple[float, float]:
            if adiabatic:
                state.update(CoolProp.HmassP_INPUTS, enthalpy, pressure)
            else:
                state.update(CoolProp.PT_INPUTS, pressure, T)
            return state.rhomass(), state.viscosity()

        return by_hand(properties, P, mass_flow)

    return solve


def cantera_peer(
    mechanism: str, fractions: dict[str, float]
) -> Callable[[float, float, float], float]:
    import cantera

    gas = cantera.Solution(mechanism)
    gas.X = fractions

    def solve(T: float, P: float, mass_flow: float) -> float:
        def properties(pressure: float) -> tuple[float, float]:
            gas.TP = T, pressure
            return gas.density, gas.viscosity

        return by_hand(properties, P, mass_flow)

    return solve


def best_times(*tasks: Callable[[], object], rounds: int = 7) -> list[float]:
    """The least processor time of each task. They take turns, so that both see the same machine."""
    times = [math.inf] * len(tasks)
    for _ in range(rounds):
        for index, task in enumerate(tasks):
            start = time.process_time()
            task()
            times[index] = min(times[index], time.process_time() - start)
    return times


def machine() -> str:
    return f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"
