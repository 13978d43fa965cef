"""What a tag's actuator gives, against what its valve needs."""

from functools import cached_property
from typing import NamedTuple

from sizing.mechanical import meanings
from sizing.mechanical.actuator.actuator_lines import read_diaphragm, supply_of
from sizing.mechanical.actuator.output import Diaphragm, Stroke
from sizing.mechanical.actuator.stem_lines import read_stem
from sizing.mechanical.actuator.torque import read_torque
from sizing.mechanical.design import Design
from sizing.messages import Amount, Message
from sizing.messages import gettext_noop as _

_PLACES = (_("to shut the valve"), _("to open the valve"), _("to finish its travel"))
_TO_TURN = _("to turn the valve")


def newtons(force: float) -> Amount:
    """For a message, to three figures: the tables are typical only."""
    return Amount(force, "N", 3) if abs(force) < 1e3 else Amount(force / 1e3, "kN", 3)


def newton_metres(torque: float) -> Amount:
    """For a message."""
    return Amount(torque, "N·m", 3)


class Effort(NamedTuple):
    """What is given and what is needed at one place, in N or in N·m."""

    place: str  # to translate
    given: float
    needed: float

    @property
    def margin(self) -> float:
        """The one over the other."""
        return self.given / self.needed


class Strength:
    """Of `stem` and `torque`, at most one is known."""

    def __init__(self, design: Design) -> None:
        self.design = design
        read = read_stem(design)
        self.stem = read.stem if read else None
        self.torque = read_torque(design)
        known = read or self.torque
        self.assumptions: tuple[Message, ...] = known.assumptions if known else ()
        self.supply = supply_of(design)
        self.amount = newton_metres if design.is_rotary else newtons
        self.output_line = (
            meanings.ACTUATOR_TORQUE if design.is_rotary else meanings.ACTUATOR_THRUST
        )

    @cached_property
    def stated(self) -> float | None:
        """The typed thrust in N or torque in N·m, which is the least over the stroke."""
        typed = self.design.lines.peek(self.output_line)
        return typed.si if typed else None

    @cached_property
    def diaphragm(self) -> Diaphragm | None:
        """Only where its area is what says how strong the actuator is."""
        if self.design.is_rotary or self.design.lines.text(self.output_line.key):
            return None
        return read_diaphragm(self.design)

    @cached_property
    def efforts(self) -> list[Effort]:
        """Empty unless both sides are known."""
        if self.torque and self.stated:
            return [Effort(_TO_TURN, self.stated, self.torque.needed)]
        if self.stem is None:
            return []
        if self.stated:
            given = Stroke(self.stated, self.stated, self.stated)
        elif self.diaphragm and self.supply:
            given = self.diaphragm.gives(self.supply.lowest)
        else:
            return []
        needed = (self.stem.closing, self.stem.opening, self.stem.friction)
        return list(map(Effort, _PLACES, given, needed))

    @property
    def weakest(self) -> Effort | None:
        """Where the margin is least."""
        return min(self.efforts, key=lambda each: each.margin, default=None)

    @property
    def limit(self) -> float | None:
        """What the stem bears in N, or the shaft in N·m."""
        if self.stem:
            return self.stem.stem_load
        return self.torque.factors.shaft_limit if self.torque else None

    @property
    def most_needed(self) -> float | None:
        """In N or in N·m."""
        if self.stem:
            return self.stem.largest_force
        return self.torque.needed if self.torque else None

    @property
    def most_given(self) -> float | None:
        """In N at the seat with the highest supply, or as typed."""
        if self.diaphragm and self.supply:
            return self.diaphragm.most_on_the_seat(self.supply.highest)
        return self.stated
