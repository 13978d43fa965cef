"""Reads a table's cells, with their units and with doubtful numbers settled."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from common.files import decimals
from common.files.cells import is_filled, with_unit, without_footnote
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.layout import Column, Table, of_values
from datasheets.exchange.tables.unit_columns import UnitColumn, unit_columns
from datasheets.fields import text_numbers
from datasheets.fields.registry import FIELDS, SECTION_FIELDS
from sizing.answers import answer_in
from sizing.keys import KEYS
from sizing.words import fold

_TAG_TO_COME = ("tba", "tbc", "tbd")
_US_UNITS = ("psi", "degF", "lb", "gpm", "scf")
_INCHES = re.compile(r'["”″]|(?<![a-z/])(in|nps)\b', re.I)


class Cell(NamedTuple):
    column: Column
    heading: Heading
    text: str


def read_cells(table: Table) -> Iterator[tuple[int, list[Cell]]]:
    """Each row's number, and its filled cells."""
    values = of_values(table.columns)
    marks = _decimal_marks(table)
    file_marks = set(table.reading.decimal) or set().union(*marks.values())
    holders = unit_columns([column.heading for column in table.columns])
    tag_place = table.place_of("tag")
    units: dict[int, str] = {}  # by place; one may be written once for a tag's rows
    tag = ""
    for number, row in table.body:
        if tag_place is not None and row[tag_place] not in ("", tag):
            tag = row[tag_place]
            units = {}
        cells = []
        for column, heading in values:
            place = column.place
            text = row[place]
            if heading.key == "tag" and fold(text) in _TAG_TO_COME:
                cells.append(Cell(column, heading, ""))  # another valve, not the one above
            if not is_filled(text) and not _says_something(heading.key, text):
                continue
            if place in marks:
                text = without_footnote(text)
                if KEYS[heading.key].has_thousands and heading.unit not in ("in", "NPS"):
                    text = decimals.settled(text, file_marks, marks[place])
            if place in holders:
                units[place] = _unit_in(row, holders[place], heading.key, units.get(place, ""))
            text = with_unit(text, units.get(place) or heading.unit)
            text = _settled_text(heading.key, text, row[place], file_marks)
            cells.append(Cell(column, heading, text))
        yield number, cells


def _says_something(key: str, text: str) -> bool:
    """Of a cell with no value: "VTA" and "TBD" do, and on a line of the sheet "see note 2"."""
    is_a_reference = key in SECTION_FIELDS and "not" in text.casefold()
    return is_a_reference or bool(answer_in(key, text).words)


def _settled_text(key: str, text: str, cell: str, file_marks: set[str]) -> str:
    """The numbers in a line such as the design pressure follow the file's decimal mark too."""
    marks = {"."} if isinstance(cell, decimals.Exact) else file_marks
    if key not in FIELDS or len(marks) != 1:
        return text
    return text_numbers.settled(FIELDS[key], text, min(marks))


def _unit_in(row: list[str], holders: list[UnitColumn], key: str, unit_above: str) -> str:
    """The row's first unit that fits the key. A row that gives none keeps the one above."""
    filled = [holder for holder in holders if row[holder.place]]
    for holder in filled:
        if holder.fits(key, row[holder.place]):
            return row[holder.place]
    return "" if filled else unit_above


def _decimal_marks(table: Table) -> dict[int, set[str]]:
    """By the place of each column of numbers, the decimal marks that its cells show."""
    values = of_values(table.columns)
    is_american = any(heading.unit.startswith(_US_UNITS) for _column, heading in values)
    marks = {}
    for column, heading in values:
        if heading.key in KEYS and KEYS[heading.key].numeric:
            texts = {row[column.place] for _number, row in table.body}
            telling = (text for text in texts if is_american or not _names_a_size(text, heading))
            has_thousands = KEYS[heading.key].has_thousands
            marks[column.place] = decimals.marks_of_column(telling, has_thousands=has_thousands)
    return marks


def _names_a_size(text: str, heading: Heading) -> bool:
    """1.5 inches is a name for a size, whatever the writer's decimal mark."""
    return "," not in text and bool(_INCHES.search(f"{text} {heading.unit}"))
