"""A pressure rating, and what a body of that rating bears at each temperature."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from sizing.curves import interpolate
from sizing.mechanical.tables.class_ratings import CLASSES
from sizing.mechanical.tables.pn_ratings import PN_SERIES


class System(StrEnum):
    """The two series of ratings."""

    CLASS = "Class"
    PN = "PN"


class Rating(NamedTuple):
    """Such as Class 300 or PN 40."""

    system: System
    number: int

    def __str__(self) -> str:
        return f"{self.system} {self.number}"


USUAL_RATINGS = (
    *(Rating(System.CLASS, number) for number in CLASSES),
    *(Rating(System.PN, number) for number in PN_SERIES),
)
# Valves are made in these too, but only a team can have tables for most of them.
OTHER_RATINGS = tuple(Rating(System.CLASS, number) for number in (125, 250, 400, 800, 4500))


@dataclass(frozen=True, slots=True)
class RatingCurve:
    """The allowable pressure in bar against the temperature in °C."""

    temperatures: tuple[float, ...]
    pressures: tuple[float, ...]
    # The standard allows nothing beyond the last row. Otherwise we only lack the figures there.
    is_whole: bool = False

    @classmethod
    def of(cls, rows: Mapping[float, float], *, is_whole: bool = False) -> "RatingCurve":
        """From the pressures by temperature, the coldest first."""
        return cls(tuple(rows), tuple(rows.values()), is_whole)

    def at(self, temperature: float) -> float | None:
        """In bar, linear between the rows; the first holds for anything colder. None if unknown."""
        if temperature > self.temperatures[-1]:
            return 0.0 if self.is_whole else None
        return self.at_most(temperature)

    def at_most(self, temperature: float) -> float:
        """In bar: no more than this, even beyond the table, since heat never adds strength."""
        return interpolate(temperature, self.temperatures, self.pressures)

    @property
    def cold(self) -> float:
        """The rating in bar at room temperature."""
        return self.pressures[0]
