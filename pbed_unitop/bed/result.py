"""What solving a bed returns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import groupby
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from pbed_unitop.arrays import Real, plain
from pbed_unitop.bed.checks import layer_doubts
from pbed_unitop.bed.layout import Zone
from pbed_unitop.bed.lifting import Lifting, lifting
from pbed_unitop.bed.profile import Profile
from pbed_unitop.bed.summary import OUTPUTS, tables_of
from pbed_unitop.bed.trace import Trace
from pbed_unitop.display import Table
from pbed_unitop.findings import Doubt, Finding, findings_from
from pbed_unitop.operation import OperationResult
from pbed_unitop.stream import Stream

if TYPE_CHECKING:
    from pbed_unitop.bed.packed_bed import PackedBed


@dataclass(frozen=True)
class LayerResult:
    """One layer's share of a result, in SI units."""

    name: str
    start: float
    end: float
    pressure_drop: float
    correlation: str
    correlation_source: str
    correlation_reason: str | None
    """Why the law was chosen, if "recommended" was asked for."""
    voidage: float
    voidage_source: str


class BedResult(OperationResult):
    """A solved bed. Every number is in SI units, and one that does not apply is None.

    All but the pressure drop is worked out when it is first read.
    """

    bed: "PackedBed"
    inlet: Stream
    pressure_drop: float
    """Inlet pressure less outlet pressure."""
    _traces: Sequence[Trace]
    _outputs: ClassVar = OUTPUTS
    power = 0.0

    def __init__(self, bed: "PackedBed", inlet: Stream, traces: Sequence[Trace]) -> None:
        drop = sum([trace.drop for trace in traces])
        self.__dict__.update(bed=bed, inlet=inlet, pressure_drop=drop, _traces=traces)

    def __repr__(self) -> str:
        codes = [finding.code for finding in self.findings]
        return f"<BedResult pressure_drop={self.pressure_drop:.6g} Pa, findings={codes}>"

    def _tables(self) -> list[Table]:
        return tables_of(self)

    def _integral(self, local: Callable[[Trace], Real], traces: Sequence[Trace] = ()) -> float:
        return plain(sum(trace.integral(local(trace)) for trace in traces or self._traces))

    def _largest(self, local: Callable[[Trace], Real]) -> float:
        each = (np.max(local(trace) + 0 * trace.P, axis=0) for trace in self._traces)
        return plain(reduce(np.maximum, each))

    def _by_layer(self) -> Iterator[tuple[Zone, list[Trace]]]:
        for zone, traces in groupby(self._traces, lambda trace: trace.sites.zone):
            yield zone, list(traces)

    # The streams

    @property
    def inlet_pressure(self) -> float:
        return self.inlet.P

    @property
    def outlet_pressure(self) -> float:
        return self.inlet.P - self.pressure_drop

    @property
    def outlet_temperature(self) -> float:
        first, last = self._traces[0].T[0], self._traces[-1].T[-1]
        return (
            self.inlet.T
            if self.bed.thermal == "isothermal"
            else plain(self.inlet.T + (last - first))
        )

    @cached_property
    def outlet(self) -> Stream:
        return self.inlet._at(self.outlet_temperature, self.outlet_pressure, self.inlet.mass_flow)

    @property
    def outlets(self) -> tuple[Stream, ...]:  # type: ignore[override]
        return (self.outlet,)

    @cached_property
    def duty(self) -> float:  # type: ignore[override]
        """The heat that an isothermal bed takes in."""
        if self.bed.thermal == "adiabatic":
            return 0.0
        inlet = self.inlet
        outlet = inlet.fluid._path(inlet._state, inlet._composition, False).state(
            self.outlet_pressure
        )
        return inlet.mass_flow * (outlet.enthalpy - inlet._state.enthalpy)

    # The pressure drop, by cause and by layer

    @cached_property
    def static_drop(self) -> float:
        return self._integral(lambda trace: trace.balance.weight(trace.density))

    @cached_property
    def friction_drop(self) -> float:
        return self._integral(lambda trace: trace.friction)

    @cached_property
    def acceleration_drop(self) -> float:
        """Negative where a widening bed recovers pressure."""
        rest = self.pressure_drop - self.friction_drop - self.static_drop
        rounding = 1e-8 * (abs(self.friction_drop) + abs(self.static_drop))
        return plain(np.where((abs(rest) > rounding) & self.bed.acceleration, rest, 0.0))

    @cached_property
    def layers(self) -> tuple[LayerResult, ...]:
        return tuple(
            LayerResult(
                name=zone.name,
                start=zone.start,
                end=zone.end,
                pressure_drop=sum(float(trace.drop) for trace in traces),
                correlation=zone.law.name,
                correlation_source=zone.law.source,
                correlation_reason=zone.reason,
                voidage=self._mean_voidage(traces),
                voidage_source=zone.packing.voidage_source,
            )
            for zone, traces in self._by_layer()
        )

    @property
    def correlation(self) -> str:
        """The name of the friction law, or the names if layers differ."""
        return ", ".join(dict.fromkeys(zone.law.name for zone in self.bed._zones))

    @property
    def correlation_reason(self) -> str | None:
        """Why the law was chosen, if "recommended" was asked for."""
        return (
            "; ".join(dict.fromkeys(zone.reason for zone in self.bed._zones if zone.reason)) or None
        )

    # The bed

    @property
    def bed_volume(self) -> float:
        return self.bed._vessel.volume

    @property
    def bed_length(self) -> float:
        return self.bed._vessel.length

    def _mean_voidage(self, traces: Sequence[Trace]) -> float:
        first = traces[0].sites.voidage
        first = first[0] if np.ndim(first) == traces[0].P.ndim else first  # type: ignore[index]
        extra = self._integral(
            lambda trace: trace.sites.area * (trace.sites.voidage - first), traces
        )
        return plain(first + extra / self._integral(lambda trace: trace.sites.area, traces))

    @cached_property
    def voidage(self) -> float:
        """The mean over the bed's volume."""
        return self._mean_voidage(self._traces)

    @property
    def voidage_source(self) -> str:
        return "; ".join(dict.fromkeys(zone.packing.voidage_source for zone in self.bed._zones))

    @cached_property
    def solids_mass(self) -> float | None:
        total: Real = 0.0
        for trace in self._traces:
            solids = trace.sites.zone.packing._solids_per_volume(trace.sites.voidage)
            if solids is None:
                return None
            total = total + trace.integral(solids * trace.sites.area)
        return plain(total)

    @property
    def diameter_ratio(self) -> float:
        """The smallest ratio of the vessel's diameter to the particle's."""
        return -self._largest(lambda trace: -trace.flow.diameter_ratio)

    # The flow

    @cached_property
    def residence_time(self) -> float:
        """The mass of fluid in the voids over the mass flow."""
        held = self._integral(lambda trace: trace.density * trace.sites.voidage * trace.sites.area)
        with np.errstate(divide="ignore"):
            return plain(np.divide(held, self.inlet.mass_flow))

    @property
    def space_velocity(self) -> float:
        """Actual inlet volume flow per bed volume, in 1/s: the actual GHSV, or the LHSV."""
        return plain(self.inlet.mass_flow / (self._traces[0].density[0] * self.bed_volume))

    @property
    def standard_space_velocity(self) -> float | None:
        """The GHSV at the feed's reference state, in 1/s."""
        if self.inlet.fluid.molar_masses is None or self.inlet._state.liquid:
            return None
        return self.inlet.standard_volume_flow / self.bed_volume

    @property
    def weight_space_velocity(self) -> float | None:
        """The WHSV: mass flow per mass of solids, in 1/s."""
        return None if self.solids_mass is None else self.inlet.mass_flow / self.solids_mass

    @property
    def max_velocity(self) -> float:
        """Superficial."""
        return self._largest(lambda trace: trace.velocity)

    @property
    def max_reynolds(self) -> float:
        return self._largest(lambda trace: trace.reynolds)

    @property
    def max_mach(self) -> float:
        return self._largest(lambda trace: trace.mach)

    # The limits

    @cached_property
    def _lifting(self) -> list[tuple[Trace, Lifting]]:
        return [(trace, local) for trace in self._traces if (local := lifting(trace))]

    def _where_lifting_is_nearest(self, read: Callable[[Trace, Lifting], Real]) -> float | None:
        if not self._lifting:
            return None
        margins = np.concatenate([local.margin for _, local in self._lifting])
        values = np.concatenate(
            [np.broadcast_to(read(trace, local), trace.P.shape) for trace, local in self._lifting]
        )
        return plain(np.take_along_axis(values, margins.argmin(axis=0)[None], axis=0)[0])

    @property
    def lifting_margin(self) -> float | None:
        """The smallest 1 - u/u_mf along an upward flow. Below zero the bed lifts."""
        return self._where_lifting_is_nearest(lambda _, local: local.margin)

    @property
    def lifting_position(self) -> float | None:
        return self._where_lifting_is_nearest(lambda trace, _: trace.sites.position)

    @property
    def minimum_fluidization_velocity(self) -> float | None:
        """At `lifting_position`."""
        return self._where_lifting_is_nearest(lambda _, local: local.minimum_velocity)

    @property
    def bed_weight(self) -> float | None:
        """The solids' weight per area, less buoyancy: the friction drop of the fluidized bed."""
        if len(self._lifting) < len(self._traces):
            return None
        return plain(sum(trace.integral(local.weight) for trace, local in self._lifting))

    @property
    def flooding_fraction(self) -> float | None:
        """The largest ratio of the gas velocity to that at flooding, in an irrigated tower."""
        if self.bed.irrigation is None:
            return None
        return self._largest(lambda trace: np.asarray(trace.flooding_fraction))

    def _doubts(self) -> Iterator[tuple[str, list[Iterator[Doubt]]]]:
        """For each layer and then the fluid: a prefix for messages, and each trace's doubts."""
        for zone, traces in self._by_layer():
            yield (
                f"{zone.name}: " if len(self.bed._zones) > 1 else "",
                [layer_doubts(t) for t in traces],
            )
        fluid, composition = self.inlet.fluid, self.inlet._composition
        yield "", [fluid._doubts(composition, t.T, t.P, t.density) for t in self._traces]

    @cached_property
    def findings(self) -> tuple[Finding, ...]:  # type: ignore[override]
        return tuple(
            each for prefix, doubts in self._doubts() for each in findings_from(doubts, prefix)
        )

    @cached_property
    def profile(self) -> Profile:
        return Profile(self._traces)
