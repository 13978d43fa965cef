"""Labels with their values beside them, as a form has them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from common.files.cells import EMPTY, Cell, Row
from common.files.footnotes import split_marks
from common.files.texts import with_unit
from datasheets.exchange.tables.headings import KINDS, MAX_HEADING, Heading, recognise
from datasheets.exchange.tables.kinds_of_cell import (
    LONGEST_UNIT,
    Spot,
    bracketed,
    is_a_qualifier,
    is_a_unit,
    is_a_value,
    is_numeric,
    ticked,
)
from datasheets.exchange.tables.parts import NAMES_OF_A_VALVE, Part, column_within, part_named
from datasheets.exchange.tables.table import Column, Reading
from datasheets.exchange.tables.tags import valve_tag_in
from datasheets.exchange.tables.vocabulary import TAG_STAND_INS
from sizing.words import fold

_INLINE = re.compile(r"([^:=(\n]{1,60}?(?:\([^()]*\))?)\s*[:=]\s*(\S.*)", re.S)
_NUMBERED = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,2})*[.)]?\s+(?P<label>[^\W\d].*)", re.S)
_SENTENCE_END = re.compile(r"(?<=[a-z]{4})\.(?:\s+(?=[A-Z])|$)")
_LINE_NUMBER = re.compile(r"[0-9]{1,3}")
_NO_UNIT = ("-", "–", "[-]", "(-)")
_REACH_OF_A_TITLE = 3  # columns to its right


@dataclass(slots=True, eq=False)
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


class _Title(NamedTuple):
    cell: Cell
    places: range  # of the labels that it is for


class _Qualified(NamedTuple):
    """One of the two in "Flow | min | 10 | max | 25 | m³/h"."""

    labels: list[Cell]
    values: list[Spot]


def is_numbering(spots: list[Spot]) -> bool:
    """Whether the first is the number of one of the form's lines, and the second its label."""
    if len(spots) < 2 or not _LINE_NUMBER.fullmatch(spots[0].cell):
        return False
    after = spots[1].cell
    is_wordy = not (is_a_value(after) or is_a_unit(after) or is_a_qualifier(after))
    return is_wordy and spots[1].first <= spots[0].last + 2


def _ends_as_a_unit(spot: Spot, before: _Qualified) -> bool:
    """Such as "kg/shift" after a number, which must not get another line's unit instead."""
    is_next = bool(before.values) and spot.first == before.values[-1].last + 1
    is_short = len(spot.cell) <= LONGEST_UNIT and " " not in spot.cell
    return is_next and is_short and "/" in spot.cell and spot.cell.islower()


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
        self._titles: list[_Title] = []
        self._qualified: dict[int, Cell] = {}  # by a qualifier's place in the last row, its label

    def lines_in(self, row: Row, given: list[Spot]) -> list[Line]:
        """`given` are those of the row's spots that are to be read."""
        spots = [self._unnumbered(spot) for spot in ticked(given) if spot.cell not in (":", "=")]
        if len(spots) == 1 and not is_a_value(spots[0].cell) and spots[0].cell.isupper():
            self._end_titles_at(spots[0])
        lines: list[Line] = []
        above, self._qualified = self._qualified, {}
        while spots:
            spot = spots.pop(0)
            if spot.first in above and is_a_qualifier(spot.cell):
                spots.insert(0, spot)
                spot = spot._replace(cell=above[spot.first])
            if not is_a_value(spot.cell) and len(spot.cell) <= MAX_HEADING:
                lines += self._lines_of(row, self._apart(spot, spots), spots)
        return lines

    def _heading(self, text: str) -> Heading | None:
        return recognise(split_marks(text).text, self.reading.names)

    def _unnumbered(self, spot: Spot) -> Spot:
        """ "2.01 Flow rate" without its number; but "10 barg" as it is."""
        match = _NUMBERED.fullmatch(spot.cell)
        if not match or is_a_unit(match["label"].split()[0]) or is_a_unit(match["label"]):
            return spot
        is_a_label = spot.first == 0 or self._heading(match["label"]) or part_named(match["label"])
        return spot._replace(cell=spot.cell.saying(match["label"])) if is_a_label else spot

    def _apart(self, label: Spot, spots: list[Spot]) -> Spot:
        """Of "Tag: FV-101" in one cell, the label. Its value goes to the front of `spots`."""
        inline = _INLINE.fullmatch(label.cell)
        whole = self._heading(label.cell)
        if not inline or (whole and whole.sure):  # such as "k = Cp/Cv"
            return label
        spots.insert(0, label._replace(cell=label.cell.saying(_SENTENCE_END.split(inline[2])[0])))
        return label._replace(cell=label.cell.saying(inline[1]))

    def _end_titles_at(self, spot: Spot) -> range:
        places = range(spot.first, spot.last + _REACH_OF_A_TITLE + 1)
        self._titles = [each for each in self._titles if each.places.start not in places]
        return places

    def _takes_as_a_title(self, row: Row, label: Spot, spots: list[Spot]) -> bool:
        """A part's name is a title, unless it has a value as any label has."""
        part = part_named(label.cell)
        if part is None:
            return False
        after = spots[0].cell if spots else EMPTY
        is_merged_down = label.cell.row != row.number
        is_before_a_label = part_named(after) or is_numbering(spots) or self._starts_a_line(spots)
        if after and not (part is Part.NONE or is_merged_down or is_before_a_label):
            return False
        places = self._end_titles_at(label)
        self._titles.append(_Title(label.cell, places))
        return True

    def _column(self, place: int, labels: list[Cell]) -> Column:
        title = next((each.cell for each in self._titles[::-1] if place in each.places), None)
        column = column_within(title, labels, self.reading)
        if column.heading and column.heading.holds_units:  # on a form, a unit of the plant
            column.heading = column.recognised = None
        return column

    def _starts_a_line(self, spots: list[Spot]) -> bool:
        """Whether the first is a label, though it stands where a text is expected."""
        text = spots[0].cell if spots else ""
        if text.endswith(":") or part_named(text) is Part.NONE:
            return True
        heading = self._heading(text.partition(":")[0])
        if not (heading and heading.sure):
            return False
        if is_numeric(heading):
            return any(is_a_value(each.cell) or is_a_unit(each.cell) for each in spots[1:2])
        return heading.key in (*NAMES_OF_A_VALVE, "line") or len(spots) > 1

    def _lines_of(self, row: Row, label: Spot, spots: list[Spot]) -> list[Line]:
        after = spots[0].cell if spots else EMPTY
        tag = valve_tag_in(after)
        if tag and after.startswith(tag) and fold(label.cell) in TAG_STAND_INS:
            column = Column(0, label.cell, Heading("tag", sure=False), cells=[label.cell])
            return [Line(row, label.first, column, [spots.pop(0)])]
        if self._takes_as_a_title(row, label, spots):
            return []
        column = self._column(label.first, [label.cell])
        leads_to_numbers = is_a_unit(after) or is_a_qualifier(after) or self._has_an_odd_unit(spots)
        if is_numeric(column.heading) or (leads_to_numbers and not column.heading):
            return self._quantities(row, label, spots, column.heading)
        line = Line(row, label.first, column)
        if len(spots) > 1 and after in _NO_UNIT and spots[1].first == spots[0].last + 1:
            spots.pop(0)
        if spots and not self._starts_a_line(spots) and not is_numbering(spots):
            line.values.append(spots.pop(0))
            while spots and self._goes_on(line, spots):
                line.values.append(spots.pop(0))
        if not line.key and spots and line.values and is_a_unit(spots[0].cell):
            line.column = self._column(label.first, [label.cell, bracketed(spots.pop(0).cell)])
        return [line]

    def _goes_on(self, line: Line, spots: list[Spot]) -> bool:
        """A fluid or a phase may be given for each case, and an unknown label have numbers."""
        if is_numbering(spots):
            return False
        if not line.key:
            return is_a_value(spots[0].cell) and is_a_value(line.values[0].cell)
        is_next = spots[0].first == line.values[-1].last + 1
        return line.key in ("case", "fluid", "phase") and is_next and not self._starts_a_line(spots)

    def _has_an_odd_unit(self, spots: list[Spot]) -> bool:
        """Whether the first is a short word before a number: a unit that we may not know."""
        if len(spots) < 2 or is_a_value(spots[0].cell) or len(spots[0].cell) > LONGEST_UNIT:
            return False
        heading = self._heading(spots[0].cell)
        is_a_symbol = bool(heading and not KINDS.get(heading.key)) or fold(spots[0].cell) == "mw"
        is_free = (is_a_symbol and len(spots[0].cell) <= 3) or not self._starts_a_line(spots)
        return is_free and is_a_value(spots[1].cell) and not is_numbering(spots[1:])

    def _quantities(
        self, row: Row, label: Spot, spots: list[Spot], heading: Heading | None
    ) -> list[Line]:
        """One line, or one for each qualifier."""
        found = [_Qualified([label.cell], [])]
        units: list[Spot] = []
        has_no_unit = not (heading and KINDS.get(heading.key))
        while spots:
            cell = spots[0].cell
            is_first = not any(each.values for each in found)
            leads_to_a_value = len(spots) > 1 and is_a_value(spots[1].cell)
            if is_a_qualifier(cell) and (leads_to_a_value or is_first):
                self._qualified[spots[0].first] = label.cell
                found.append(_Qualified([label.cell, cell], []))
            elif cell in _NO_UNIT and is_first and leads_to_a_value and has_no_unit:
                pass
            elif is_a_value(cell):
                found[-1].values.append(spots[0])
            elif is_a_unit(cell) or (
                self._has_an_odd_unit(spots) if is_first else _ends_as_a_unit(spots[0], found[-1])
            ):
                units.append(spots[0])
            else:
                break
            spots.pop(0)
        with_values = [each for each in found if each.values] or found[-1:]
        return [self._line_of(row, label.first, each, units) for each in with_values]

    def _line_of(self, row: Row, place: int, found: _Qualified, units: list[Spot]) -> Line:
        if len({unit.cell for unit in units}) > 1:
            values = _with_own_units(found.values, units)
            return Line(row, place, self._column(place, found.labels), values)
        unit = [bracketed(units[0].cell)] if units else []
        return Line(row, place, self._column(place, [*found.labels, *unit]), found.values)
