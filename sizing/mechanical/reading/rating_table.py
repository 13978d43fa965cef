"""Reads a team's own pressure–temperature table, as it is pasted from a spreadsheet."""

import re

from sizing.mechanical.allowable import ROOM_TEMPERATURE, most_of_any_material
from sizing.mechanical.materials import OwnRating
from sizing.mechanical.ratings import Rating, RatingCurve, System
from sizing.mechanical.reading.phrases import Vocabulary
from sizing.mechanical.reading.quantities import MOST_TEMPERATURE
from sizing.mechanical.reading.ratings import read_rating
from sizing.messages import Amount, CaseError, Param, message
from sizing.messages import gettext_noop as _
from sizing.numbers import AmbiguousNumberError, split_number
from sizing.reading.fields import excerpt
from sizing.units import ZERO_CELSIUS

# ASME's special classes bear a little more than the standard ones; a table in psi, far more.
MOST_OVER_STANDARD_CLASS = 1.3
_CELSIUS = Vocabulary({True: "C; degC"}, fillers="T; temp; temperature; temperatura")
_BAR = re.compile(r"[\s,(\[]*\bbar ?\(?g?\)?[)\]]?$", re.I)


def _refusal(template: str, **params: Param) -> CaseError:
    return CaseError(message("unreadable", "ratings", template, **params))


def _ratings(headings: list[str]) -> list[Rating]:
    first, *others = headings
    if not others or not _CELSIUS.whole(first):
        raise _refusal(_("Start with a row of headings, such as “°C; Class 150; Class 300”."))
    ratings: list[Rating] = []
    for heading in others:
        rating = read_rating(_BAR.sub("", heading))
        if rating is None or rating in ratings:
            template = _("The heading “{text}” is not a rating, or is there twice.")
            raise _refusal(template, text=excerpt(heading))
        ratings.append(rating)
    return ratings


def _number(text: str, row: int) -> float:
    try:
        value, rest = split_number(text, decimals="")
    except AmbiguousNumberError:
        template = _("Row {row}: “{text}” can be read in two ways. Add a zero, or drop the mark.")
        raise _refusal(template, row=str(row), text=text) from None
    except ValueError:
        rest = text or "?"
    if rest:
        raise _refusal(
            _("Row {row}: “{text}” is not one number."), row=str(row), text=excerpt(text)
        )
    return value


def _add(column: dict[float, float], rating: Rating, point: tuple[float, float], row: int) -> None:
    """Puts a pressure in bar under its temperature in °C, unless no body could have it."""
    temperature, pressure = point
    most = most_of_any_material(rating, ROOM_TEMPERATURE)
    if rating.system is System.CLASS:
        most *= MOST_OVER_STANDARD_CLASS
    if not 0 <= pressure <= most:
        template = _("Row {row}: no {rating} body bears {p}. Give the pressures in bar.")
        raise _refusal(template, row=str(row), rating=str(rating), p=Amount(pressure, "bar"))
    if pressure > min(column.values(), default=pressure):
        template = _("Row {row}: {rating} cannot bear more than it does when it is colder.")
        raise _refusal(template, row=str(row), rating=str(rating))
    column[temperature] = pressure


def read_rating_table(text: str) -> tuple[OwnRating, ...]:
    """Temperatures in °C down, ratings across, and pressures in bar. Raises `CaseError`.

    Cells are separated by tabs, semicolons or bars. An empty one, or a dash, is left out.
    """
    rows = [
        (number, [cell.strip() for cell in re.split(r"[\t;|]", line.rstrip("\t;| "))])
        for number, line in enumerate(text.splitlines(), start=1)
        if line.strip("\t;| ")
    ]
    if not rows:
        return ()
    columns: dict[Rating, dict[float, float]] = {rating: {} for rating in _ratings(rows[0][1])}
    before = -ZERO_CELSIUS
    for number, (first, *cells) in rows[1:]:
        if len(cells) > len(columns):
            raise _refusal(_("Row {row} has more cells than the headings."), row=str(number))
        temperature = _number(first, number)
        if not before < temperature <= MOST_TEMPERATURE:
            template = _("Row {row}: give the temperatures in °C, each above the one before.")
            raise _refusal(template, row=str(number))
        before = temperature
        for (rating, column), cell in zip(columns.items(), cells, strict=False):
            if cell.strip("-–—"):
                _add(column, rating, (temperature, _number(cell, number)), number)
    for rating, column in columns.items():
        if not column:
            raise _refusal(_("The column of {rating} is empty."), rating=str(rating))
    return tuple(OwnRating(rating, RatingCurve.of(column)) for rating, column in columns.items())
