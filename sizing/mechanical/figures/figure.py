"""A figure with its working, and the chart of a body's rating."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sizing.messages import Message


@dataclass(frozen=True, slots=True)
class Figure:
    """One figure. Its field names are a stored format."""

    value: float | str | None  # in the unit that its name ends in; None where it is not known
    working: tuple[Message, ...]  # how it comes about, and from what source; or why there is none

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "Figure":
        """The figure that `dataclasses.asdict` gave this data for."""
        return cls(data["value"], tuple(map(Message.from_stored, data["working"])))


@dataclass(frozen=True, slots=True)
class RatingLine:
    """One rating's allowable pressure in bar, against the temperature in °C."""

    name: str
    points: list[tuple[float, float]]


@dataclass(frozen=True, slots=True)
class RatingChart:
    """The body's rating, and one that would hold if it does not, with the design point."""

    lines: list[RatingLine]
    design_point: tuple[float, float]  # °C and bar

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "RatingChart":
        """The chart that `dataclasses.asdict` gave this data for."""
        lines = [
            RatingLine(line["name"], [(t, p) for t, p in line["points"]]) for line in data["lines"]
        ]
        temperature, pressure = data["design_point"]
        return cls(lines, (temperature, pressure))
