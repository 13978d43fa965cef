"""The force that an actuator gives to a sliding stem."""

from dataclasses import dataclass
from typing import NamedTuple

from sizing.mechanical.actuator.thrust import SlidingStem
from sizing.mechanical.reading.actuator_words import Position

N_PER_BAR_CM2 = 10.0


class Stroke(NamedTuple):
    """A figure at each of the three places where an actuator can fall short."""

    to_close: float  # at the seat
    to_open: float  # at the seat
    to_finish: float  # at the end of its travel

    def over_the_needs_of(self, stem: SlidingStem) -> "Stroke":
        """Of forces in N: each over the one that is needed there."""
        needed = (stem.closing, stem.opening, stem.friction)
        return Stroke(*(given / own for given, own in zip(self, needed, strict=True)))


@dataclass(frozen=True, slots=True)
class Diaphragm:
    """An actuator of known area, which may as well be a piston. Pressures are in bar gauge."""

    area: float  # A_d in cm²
    springs: tuple[float, float] | None  # p_lo and p_hi; None if it is double acting
    fails: Position | None

    def gives(self, supply: float) -> Stroke:
        """In N at that supply. One with springs that locks is taken the worse way."""
        ways = self._ways(supply)
        return Stroke(*map(min, zip(*ways, strict=True)))

    def most_on_the_seat(self, supply: float) -> float:
        """In N at that supply. Only the closing force bears on the stem."""
        return max(way.to_close for way in self._ways(supply))

    def _ways(self, supply: float) -> list[Stroke]:
        """As it may be built."""
        if self.springs is None:
            pressures = [(supply, supply, supply)]
        else:
            low, high = self.springs
            by_position = {
                Position.CLOSED: (low, supply - low, supply - high),
                Position.OPEN: (supply - high, high, low),
            }
            is_one_way = self.fails in by_position
            pressures = [
                row for way, row in by_position.items() if way is self.fails or not is_one_way
            ]
        return [Stroke(*(N_PER_BAR_CM2 * self.area * each for each in row)) for row in pressures]
