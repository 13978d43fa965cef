"""Rows of headings or units in a table's body. They add nothing, or would change what follows."""

from collections.abc import Mapping
from enum import Enum, auto

from common.files.cells import Row
from common.files.texts import is_filled
from datasheets.exchange.tables.headings import Heading, recognise
from datasheets.exchange.tables.table import FLOWS, PRESSURES, Column, of_values
from sizing.keys import KEYS
from sizing.units import Kind, find_unit

_TELLING_CELLS = 2  # a row of headings shows itself within its first filled cells


class Holds(Enum):
    """What a row or a cell holds. Units count as headings."""

    DATA = auto()
    WORDS = auto()  # no numbers: a draft, a note, or the headings of a list of another shape
    SAME_HEADINGS = auto()
    OTHER_HEADINGS = auto()


def measured_columns(columns: list[Column]) -> list[tuple[int, Heading]]:
    """The places and headings of those whose values have units."""
    return [
        (column.place, heading)
        for column, heading in of_values(columns)
        if heading.key in KEYS and KEYS[heading.key].kind
    ]


def row_holds(row: Row, measured: list[tuple[int, Heading]], names: Mapping[str, str]) -> Holds:
    if any(row.at(place)[:1].isdigit() for place, _heading in measured):
        return Holds.DATA
    holds = _wordy_row_holds(row, measured, names)
    if holds is Holds.DATA and sum(_heads_a_quantity(cell, names) for cell in row) > 1:
        return Holds.WORDS
    return holds


def _heads_a_quantity(text: str, names: Mapping[str, str]) -> bool:
    heading = recognise(text, names)
    return bool(heading and heading.key in FLOWS | PRESSURES)


def _wordy_row_holds(
    row: Row, measured: list[tuple[int, Heading]], names: Mapping[str, str]
) -> Holds:
    cells = [(row[place], heading) for place, heading in measured if is_filled(row.at(place))]
    if len(cells) == 1:
        # Alone, a heading is more likely a footnote's word, and "atm" is where the flow goes.
        text, heading = cells[0]
        if text.casefold() == "atm" or not find_unit(text, KEYS[heading.key].kind or Kind.LENGTH):
            return Holds.DATA
    first = cells[:_TELLING_CELLS]
    if all(_cell_holds(text, heading, names) is Holds.DATA for text, heading in first):
        return Holds.DATA
    if any(_cell_holds(text, heading, names) is Holds.OTHER_HEADINGS for text, heading in cells):
        return Holds.OTHER_HEADINGS
    return Holds.SAME_HEADINGS


def _cell_holds(text: str, heading: Heading, names: Mapping[str, str]) -> Holds:
    kind = KEYS[heading.key].kind
    assert kind
    unit = find_unit(text, kind)
    if not unit:
        # DN 100 and NPS 4 are values, though made of a heading's words.
        again = None if kind is Kind.LENGTH else recognise(text, names)
        if not (again and again.sure and again.key):
            return Holds.DATA
        if again.key != heading.key or again.case not in ("", heading.case):
            return Holds.OTHER_HEADINGS
        unit = find_unit(again.unit, kind)
    own = find_unit(heading.unit, kind)
    if unit in (None, own) or (own and kind is Kind.PRESSURE and unit == own.difference):
        return Holds.SAME_HEADINGS
    return Holds.OTHER_HEADINGS
