"""One operating point of one valve, checked and in SI."""

from dataclasses import dataclass

from sizing.capacity import Installation
from sizing.fittings import Fittings
from sizing.fluid import Fluid
from sizing.messages import Message
from sizing.pipes import Pipe
from sizing.units import Unit
from sizing.valve import Valve


@dataclass(frozen=True, slots=True)
class Case:
    fluid: Fluid
    mass_flow: float
    p1: float
    dp: float
    t1: float | None
    valve: Valve
    pipe_in: Pipe | None
    pipe_out: Pipe | None
    atmosphere: float
    pressure_unit: Unit  # the user's own, for messages
    warnings: tuple[Message, ...] = ()

    @property
    def installation(self) -> Installation:
        fittings = Fittings.around(self.valve.size, self.pipe_in, self.pipe_out)
        return Installation(self.valve, fittings, self.fluid, self.p1)
