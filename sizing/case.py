"""One operating point of one valve, checked and in SI."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sizing.capacity import Installation
from sizing.fittings import Fittings
from sizing.fluid import Fluid, Gas
from sizing.messages import Amount, Message, Words
from sizing.pipes import Pipe
from sizing.units import UNITS, Basis, Unit
from sizing.valve import Valve


class UserUnits(NamedTuple):
    """The units that the case was typed in, to word its messages."""

    pressure: Unit
    flow: Unit

    @property
    def is_us(self) -> bool:
        return self.pressure.name.startswith("psi")

    def drop(self, si: float) -> Amount:
        return Amount.of(si, self.pressure.difference)

    def length(self, si: float) -> Amount:
        return Amount.of(si, UNITS["in" if self.is_us else "mm"])

    def velocity(self, si: float) -> Amount:
        return Amount.of(si, UNITS["ft/s" if self.is_us else "m/s"])

    def mass_flow(self, si: float, fluid: Fluid) -> Amount:
        if self.flow.basis is Basis.VOLUME:
            si /= fluid.density
        elif self.flow.basis is Basis.MOLAR and isinstance(fluid, Gas) and fluid.molar_mass:
            si /= fluid.molar_mass
        return Amount.of(si, self.flow)


@dataclass(frozen=True)
class Case:
    """Of `kv`, `mass_flow` and `dp`, the one that is None is solved for."""

    fluid: Fluid
    kv: float | None
    kv_key: str  # what gave it: "kv", "cv" or "travel"
    mass_flow: float | None
    p1: float
    dp: float | None
    t1: float | None
    valve: Valve
    pipe_in: Pipe | None
    pipe_out: Pipe | None
    pipe_wall: float | None
    line_loss: float | None  # in the rest of the circuit, at this flow
    atmosphere: float
    noise_limit: float | None  # the tag's own, in place of the project's
    units: UserUnits
    substance: Words | None  # what was looked up
    origins: Mapping[str, str]  # of each value that was not typed
    warnings: tuple[Message, ...] = ()
    installation: Installation = field(init=False)

    def __post_init__(self) -> None:
        fittings = Fittings.around(self.valve.size, self.pipe_in, self.pipe_out)
        object.__setattr__(
            self, "installation", Installation(self.valve, fittings, self.fluid, self.p1)
        )

    def with_valve(self, valve: Valve) -> "Case":
        """As `dataclasses.replace`, but quicker: a ranking does this thousands of times."""
        other = object.__new__(Case)
        other.__dict__.update(self.__dict__, valve=valve)
        other.__post_init__()
        return other
