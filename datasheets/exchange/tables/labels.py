"""Labels with their values beside them, as a form has them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from common.files.cells import EMPTY, Cell, Row
from common.files.footnotes import split_marks
from common.files.texts import with_unit
from datasheets.exchange.tables.headings import KINDS, MAX_HEADING, Heading, recognise, words_of
from datasheets.exchange.tables.kinds_of_cell import (
    LONGEST_UNIT,
    Spot,
    is_a_qualifier,
    is_a_unit,
    is_a_value,
    is_numeric,
)
from datasheets.exchange.tables.table import Column, Reading, column_under
from datasheets.exchange.tables.tags import valve_tag_in
from datasheets.exchange.tables.vocabulary import FOREIGN, TAG_STAND_INS, TITLES, concepts_of
from sizing.keys import CASE_KEYS
from sizing.words import fold

NAMES_OF_A_VALVE = ("tag", "service", "fluid", "phase")
_INLINE = re.compile(r"([^:=(\n]{1,60}?(?:\([^()]*\))?)\s*[:=]\s*(\S.*)", re.S)
_NUMBERED = re.compile(r"[0-9]{1,3}[.)]?\s+(?P<label>[^\W\d]{3}.*)", re.S)
_NO_UNIT = ("-", "–", "[-]", "(-)")
_REACH_OF_A_SECTION = 3  # columns to the right of its title
_OF_THE_BODY = ("valve_size", "valve", "characteristic", "maker", "tag")


@dataclass(slots=True)
class Line:
    """A label, and what stands to its right as far as the next."""

    row: Row
    place: int  # of the label
    column: Column  # what the label means, with its unit
    values: list[Spot] = field(default_factory=list)

    @property
    def key(self) -> str:
        heading = self.column.heading
        return heading.key if heading and not heading.holds_units else ""


class _Section(NamedTuple):
    """A title such as "Actuator", which tells what a "Size" beside or under it is of."""

    cell: Cell
    places: range
    is_foreign: bool


class _Part(NamedTuple):
    """Of a row such as "Flow | min | 10 | max | 25 | m³/h"."""

    labels: list[Cell]
    values: list[Spot]


def bracketed(unit: Cell) -> Cell:
    """So that a unit which we do not know stays one, and is refused by name."""
    return unit if unit.startswith(("(", "[")) else unit.saying(f"[{unit}]")


def _names_an_accessory(text: str) -> bool:
    words = words_of(text)
    return len(words) == 1 and words[0] in FOREIGN


def _names_a_part(text: str) -> bool:
    """The body or the line."""
    words = words_of(text)
    return len(words) <= 3 and concepts_of(words) in ({"valve"}, {"pipe"})


def _is_numbering(spots: list[Spot]) -> bool:
    """Whether the first is the number of one of the form's lines, and the second its label."""
    if len(spots) < 2 or not (spots[0].cell.isdigit() and len(spots[0].cell) <= 3):
        return False
    after = spots[1].cell
    is_wordy = not (is_a_value(after) or is_a_unit(after) or is_a_qualifier(after))
    return is_wordy and spots[1].first == spots[0].last + 1


def _with_own_units(values: list[Spot], units: list[Spot]) -> list[Spot]:
    """Each with the unit that follows it."""
    after = {unit.first: unit.cell for unit in units}
    return [
        spot._replace(cell=spot.cell.saying(with_unit(spot.cell, after.get(spot.last + 1, ""))))
        for spot in values
    ]


class LineReader:
    """Goes down a worksheet, since a label's meaning can rest on those above it."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self._sections: list[_Section] = []
        self._qualified: dict[int, Cell] = {}  # by a qualifier's place in the last row, its label

    def lines_in(self, row: Row, spots: list[Spot]) -> list[Line]:
        """`spots` are those of the row that are to be read. They are used up."""
        lines: list[Line] = []
        above, self._qualified = self._qualified, {}
        while spots:
            spot = spots.pop(0)
            if spot.first in above and is_a_qualifier(spot.cell):
                spots.insert(0, spot)
                spot = spot._replace(cell=above[spot.first])
            elif numbered := _NUMBERED.fullmatch(spot.cell):
                spot = spot._replace(cell=spot.cell.saying(numbered["label"]))
            if not is_a_value(spot.cell) and len(spot.cell) <= MAX_HEADING:
                lines += self._lines_of(row, self._apart(spot, spots), spots)
        return lines

    def _heading(self, text: str) -> Heading | None:
        return recognise(split_marks(text).text, self.reading.names)

    def _apart(self, label: Spot, spots: list[Spot]) -> Spot:
        """Of "Tag: FV-101" in one cell, the label. Its value goes to the front of `spots`."""
        inline = _INLINE.fullmatch(label.cell)
        whole = self._heading(label.cell)
        if not inline or (whole and whole.sure):  # such as "k = Cp/Cv"
            return label
        spots.insert(0, label._replace(cell=label.cell.saying(inline[2])))
        return label._replace(cell=label.cell.saying(inline[1]))

    def _takes_as_a_section(self, label: Spot, spots: list[Spot]) -> bool:
        """A part's name is a section's title, unless it has one value as any label has."""
        is_foreign, is_a_part = _names_an_accessory(label.cell), _names_a_part(label.cell)
        is_a_title = fold(label.cell) in TITLES
        after = spots[0].cell if spots else EMPTY
        is_another = _names_an_accessory(after) or _names_a_part(after)
        has_a_value = bool(after) and not (
            is_another or _is_numbering(spots) or self._starts_a_line(spots)
        )
        is_tall = label.cell.row != spots[0].cell.row if spots else False
        if not is_a_title and not ((is_foreign or is_a_part) and (is_tall or not has_a_value)):
            return False
        places = range(label.first, label.last + _REACH_OF_A_SECTION + 1)
        self._sections = [each for each in self._sections if each.places.start not in places]
        if not is_a_title:
            self._sections.append(_Section(label.cell, places, is_foreign))
        return True

    def _column(self, place: int, cells: list[Cell]) -> Column:
        column = column_under(0, cells, cells, self.reading)
        section = next((each for each in self._sections[::-1] if place in each.places), None)
        key = column.heading.key if column.heading else ""
        if not section or key in (*CASE_KEYS, *NAMES_OF_A_VALVE[1:]):
            return column
        titled = [section.cell, *cells]
        within = column_under(0, titled, titled, self.reading)
        meant = self._heading(within.text)
        if within.is_corrected or (meant and meant.sure):
            return within
        if section.is_foreign and key in _OF_THE_BODY and not column.is_corrected:
            within.heading = within.recognised = None
            return within
        return column

    def _starts_a_line(self, spots: list[Spot]) -> bool:
        """Whether the first is a label, though it stands where a text is expected."""
        text = spots[0].cell
        heading = self._heading(text.partition(":")[0])
        if text.endswith(":") or fold(text) in TITLES:
            return True
        if not (heading and heading.sure):
            return False
        if is_numeric(heading):
            return any(is_a_value(each.cell) or is_a_unit(each.cell) for each in spots[1:2])
        return heading.key in (*NAMES_OF_A_VALVE, "line") or len(spots) > 1

    def _lines_of(self, row: Row, label: Spot, spots: list[Spot]) -> list[Line]:
        after = spots[0].cell if spots else EMPTY
        if fold(label.cell) in TAG_STAND_INS and valve_tag_in(after) == after != "":
            column = Column(0, label.cell, Heading("tag", sure=False), cells=[label.cell])
            return [Line(row, label.first, column, [spots.pop(0)])]
        if self._takes_as_a_section(label, spots):
            return []
        column = self._column(label.first, [label.cell])
        leads_to_numbers = is_a_unit(after) or is_a_qualifier(after)
        if is_numeric(column.heading) or (leads_to_numbers and not column.heading):
            return self._quantities(row, label, spots, column.heading)
        line = Line(row, label.first, column)
        if spots and not self._starts_a_line(spots) and not _is_numbering(spots):
            line.values.append(spots.pop(0))
            while spots and self._goes_on(line, spots):
                line.values.append(spots.pop(0))
        if line.values and line.values[0].cell in _NO_UNIT and len(line.values) > 1:
            del line.values[0]
        return [line]

    def _goes_on(self, line: Line, spots: list[Spot]) -> bool:
        """A fluid or a phase may be given for each case, and an unknown label have numbers."""
        if _is_numbering(spots):
            return False
        if not line.key:
            return is_a_value(spots[0].cell) and is_a_value(line.values[0].cell)
        is_next = spots[0].first == line.values[-1].last + 1
        return line.key in ("case", "fluid", "phase") and is_next and not self._starts_a_line(spots)

    def _quantities(
        self, row: Row, label: Spot, spots: list[Spot], heading: Heading | None
    ) -> list[Line]:
        """One line, or one for each qualifier."""
        parts = [_Part([label.cell], [])]
        units: list[Spot] = []
        is_a_pure_number = bool(heading and not KINDS.get(heading.key))
        while spots:
            cell = spots[0].cell
            is_first = not any(part.values for part in parts)
            leads_to_a_value = len(spots) > 1 and is_a_value(spots[1].cell)
            if is_a_qualifier(cell) and (leads_to_a_value or is_first):
                self._qualified[spots[0].first] = label.cell
                parts.append(_Part([label.cell, cell], []))
            elif cell in _NO_UNIT and is_first and leads_to_a_value and is_a_pure_number:
                pass
            elif is_a_value(cell):
                parts[-1].values.append(spots[0])
            elif is_a_unit(cell) or (is_first and leads_to_a_value and self._may_be_a_unit(spots)):
                units.append(spots[0])
            else:
                break
            spots.pop(0)
        parts = [part for part in parts if part.values] or parts[-1:]
        return [self._line_of(row, label.first, part, units) for part in parts]

    def _may_be_a_unit(self, spots: list[Spot]) -> bool:
        return len(spots[0].cell) <= LONGEST_UNIT and not self._starts_a_line(spots)

    def _line_of(self, row: Row, place: int, part: _Part, units: list[Spot]) -> Line:
        if len({unit.cell for unit in units}) > 1:
            values = _with_own_units(part.values, units)
            return Line(row, place, self._column(place, part.labels), values)
        unit = [bracketed(units[0].cell)] if units else []
        return Line(row, place, self._column(place, [*part.labels, *unit]), part.values)
