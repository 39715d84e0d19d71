"""The contract of a unit operation."""

from collections.abc import Callable, Mapping
from typing import ClassVar, Protocol

from pbed_unitop.display import Shown
from pbed_unitop.findings import Finding
from pbed_unitop.quantities import POWER, Kind
from pbed_unitop.stream import Stream


class Result(Shown):
    """What every operation returns."""

    outlets: tuple[Stream, ...]
    findings: tuple[Finding, ...]
    duty: float
    """Heat into the fluid, in W."""
    power: float
    """Shaft work into the fluid, in W."""
    _outputs: ClassVar[Mapping[str, Kind]] = {"duty": POWER, "power": POWER}
    """The attributes that studies and reports can ask for by name."""


class Operation(Protocol):
    """Anything whose `solve` takes its inlet streams and returns a `Result`."""

    @property
    def solve(self) -> Callable[..., Result]: ...
