"""A liquid that trickles down against the gas: the wet pressure gradient, and flooding."""

import math
import warnings
from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from pbed_unitop.arrays import Real
from pbed_unitop.correlations.general import ERGUN
from pbed_unitop.correlations.law import LocalFlow
from pbed_unitop.errors import ConvergenceError
from pbed_unitop.findings import Doubt
from pbed_unitop.frozen import Frozen
from pbed_unitop.packing.packing import Packing
from pbed_unitop.quantities import (
    DENSITY,
    MASS_FLOW,
    MASS_FLUX,
    VISCOSITY,
    VOLUME_FLOW,
    Quantity,
    choice,
    given,
    positive,
)

_LOADS = {"mass_flow": MASS_FLOW, "volume_flow": VOLUME_FLOW, "mass_flux": MASS_FLUX}
_BRINK = 0.999
"""The fraction of flooding up to which the models are followed. Stichlmair's ends at 1."""
_FOOT = 0.3048
_INCH_OF_WATER_PER_FOOT = 817.22083


class Irrigation(Frozen):
    """A tower's liquid load: one of `mass_flow`, `volume_flow` and `mass_flux` (at the bottom).

    The liquid is water at 20 °C unless `density` and `viscosity` say otherwise. `model` is
    "stichlmair" or "robbins".
    """

    mass_flow: float | None
    volume_flow: float | None
    mass_flux: float | None
    density: float
    viscosity: float
    model: str
    _displaces: ClassVar = {load: tuple(_LOADS) for load in _LOADS}

    def __init__(
        self,
        *,
        mass_flow: Quantity | None = None,
        volume_flow: Quantity | None = None,
        mass_flux: Quantity | None = None,
        density: Quantity = 998.2,
        viscosity: Quantity = 1.002e-3,
        model: str = "stichlmair",
    ) -> None:
        loads = {"mass_flow": mass_flow, "volume_flow": volume_flow, "mass_flux": mass_flux}
        [name] = given(1, **loads)
        self._store(
            {
                **dict.fromkeys(_LOADS),
                name: positive(loads[name], _LOADS[name], name),
                "density": positive(density, DENSITY, "density"),
                "viscosity": positive(viscosity, VISCOSITY, "viscosity"),
                "model": choice(model, ("stichlmair", "robbins"), "model"),
            }
        )

    def _mass_flow(self, bottom_area: float) -> float:
        return (
            self.mass_flow
            or (self.volume_flow or 0.0) * self.density + (self.mass_flux or 0.0) * bottom_area
        )

    def _wet(
        self, flow: LocalFlow, dry_gradient: Real, liquid_flux: Real, packing: Packing
    ) -> tuple[Real, Real]:
        """The wet friction gradient, and the gas velocity over that which floods the packing.

        A packing without constants of its own gets those that reproduce `dry_gradient`.
        """
        gas = (flow.superficial_velocity, flow.density, liquid_flux)
        if self.model == "robbins":
            factor = packing.packing_factor or _dry_packing_factor(flow, dry_gradient)
            wet, fraction = np.vectorize(self._robbins)(*gas, factor)
        else:
            constants = packing.stichlmair or _stichlmair_constants(flow, dry_gradient)
            area = 6 * (1 - flow.voidage) / flow.particle_diameter
            wet, fraction = np.vectorize(self._stichlmair)(
                *gas, flow.viscosity, flow.voidage, area, *constants
            )
        # Flooded, the models have no answer. Going on as a dry bed would gives a lower bound.
        return wet * np.maximum(fraction / _BRINK, 1.0) ** 2, fraction

    def _stichlmair(
        self, velocity: float, density: float, liquid_flux: float, *bed: float
    ) -> tuple[float, float]:
        from fluids.packed_tower import Stichlmair_flood, Stichlmair_wet

        arguments = [
            float(each) for each in (liquid_flux / self.density, density, self.density, *bed)
        ]
        try:
            with warnings.catch_warnings(action="ignore"):
                flood = float(Stichlmair_flood(*arguments))
            # In creeping flow the gradient is linear in the velocity, and the solver stalls.
            followed = min(max(velocity, 1e-4 * flood), _BRINK * flood)
            gradient = float(Stichlmair_wet(followed, *arguments)) * min(velocity / followed, 1.0)
        except Exception as error:  # its solvers fail in many ways, all for this one cause
            raise ConvergenceError(
                f"At {liquid_flux:.4g} kg/(m² s) the liquid all but fills the packing, "
                "which floods "
                "at any gas flow. Lower the liquid load, widen the tower or use a coarser packing."
            ) from error
        return gradient, velocity / flood

    def _robbins(
        self, velocity: float, density: float, liquid_flux: float, factor: float
    ) -> tuple[float, float]:
        from fluids.packed_tower import Robbins
        from scipy.optimize import brentq

        def gradient(gas: float) -> float:
            liquid = (self.density, density, self.viscosity)
            return float(Robbins(liquid_flux, gas * density, *liquid, Fpd=factor * _FOOT))

        # Robbins gives no flood point. This is Kister and Gill's (1991), at most 2 in/ft.
        limit = min(0.115 * (factor * _FOOT) ** 0.7, 2.0) * _INCH_OF_WATER_PER_FOOT
        try:
            flood = math.exp(
                brentq(lambda v: math.log(gradient(math.exp(v)) / limit), -25, 8, xtol=1e-13)
            )
        except (ValueError, OverflowError):
            raise ConvergenceError(
                f"Robbins's model has no flood point at {liquid_flux:.4g} kg/(m² s) of liquid. "
                "Lower the liquid load, or widen the tower."
            ) from None
        return gradient(min(velocity, _BRINK * flood)), velocity / flood

    def _doubts(
        self, flow: LocalFlow, packing: Packing, fraction: Real, position: Real
    ) -> Iterator[Doubt]:
        yield Doubt(
            "flooding",
            fraction - 1,
            lambda at: (
                f"The tower floods: {at(position):.4g} m up, the gas velocity is "
                f"{at(fraction):.0%} of that at flooding. The pressure drop is only a lower bound. "
                "Widen the tower or lower a load."
            ),
        )
        yield Doubt(
            "near_flooding",
            np.where(np.max(fraction) > 1, -1.0, fraction - 0.8),
            lambda at: (
                f"{at(position):.4g} m up, the gas velocity is {at(fraction):.0%} of that at "
                "flooding. Towers are seldom designed above 80 %, since flood points are "
                "uncertain by about a fifth."
            ),
        )
        own = "packing_factor" if self.model == "robbins" else "stichlmair"
        if getattr(packing, own) is None:
            yield Doubt.always(
                "estimated_property",
                f"The constants of {self.model.title()}'s model come from the dry friction law. "
                f"Give the packing its vendor's {own} if you have it.",
            )
        if self.model == "stichlmair":
            yield Doubt(
                "out_of_range",
                self.viscosity - 5e-3,
                lambda _: (
                    f"The liquid's viscosity is {self.viscosity * 1e3:.3g} cP, above the "
                    "limit of 5 cP for Stichlmair's holdup."
                ),
            )
        else:
            yield Doubt(
                "out_of_range",
                flow.density - 4.0,
                lambda at: (
                    f"The gas density is {at(flow.density):.3g} kg/m³, above the limit of "
                    "4 kg/m³ that we set for Robbins's model, which is used in its form for 1 atm."
                ),
            )


def _stichlmair_constants(flow: LocalFlow, dry_gradient: Real) -> tuple[Real, Real, Real]:
    """Ergun's two terms in Stichlmair's form, scaled to the dry gradient of the bed's own law."""
    scale = 4 / 3 * flow.voidage**1.65 * dry_gradient / ERGUN.gradient(flow)
    return scale * ERGUN.viscous * (1 - flow.voidage), 0.0, scale * ERGUN.inertial


def _dry_packing_factor(flow: LocalFlow, dry_gradient: Real) -> Real:
    """Without liquid Robbins's gradient is proportional to the factor and to G²/ρ."""
    from fluids.packed_tower import Robbins

    per_factor = float(Robbins(0.0, 1.0, 1000.0, 1.0, 1e-3, Fpd=_FOOT))
    # The factor is one for turbulent flow, so the viscous share of the gradient is left out.
    turbulent = dry_gradient * ERGUN.inertial / ERGUN.friction_factor(flow)
    return turbulent * flow.density / (per_factor * flow.mass_flux**2)
