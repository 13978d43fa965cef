"""Reads a table of piping classes, as it is pasted from a spreadsheet."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from sizing.constants import ATMOSPHERE
from sizing.mechanical.reading.quantities import (
    bar_gauge,
    celsius,
    read_pressures,
    read_temperatures,
)
from sizing.mechanical.reading.ratings import read_rating
from sizing.mechanical.reading.valve_words import read_ends
from sizing.messages import CaseError, Message, Param, message
from sizing.messages import gettext_noop as _
from sizing.numbers import is_bare_number
from sizing.pipes import SCHEDULES
from sizing.reading.fields import Fields, excerpt
from sizing.reading.sizes import read_valve_size
from sizing.standards.class_headings import Column, columns_of
from sizing.standards.piping import code_key
from sizing.standards.standard import ClassRow

MOST_ROWS = 1000
MOST_LETTERS = 80  # in a cell
MOST_PROBLEMS = 10
_DITTO = ('"', "”", "〃", "idem", "ditto")
_NOTHING = re.compile(r"[-–—/\s]*|n/?a", re.I)
_ALL_SIZES = re.compile(r"all|any|tutti|tutte", re.I)
# A dash in 1-1/2" joins a fraction to its whole number.
_RANGE = re.compile(r"\s*(?:[÷…–]|\.\.+|\bto\b|\ba\b|(?<!\d)-|-(?![1357]/[248]))\s*", re.I)
_UP_TO = re.compile(r"(?:≤|<=|up to|fino a)\s*", re.I)
_FROM = re.compile(r"(?:≥|>=|from|da)\s*", re.I)
_BEFORE_A_SCHEDULE = re.compile(r"^(?:schedule|schedula|sched|sch)[\s.:-]*", re.I)


class ClassTable(NamedTuple):
    """The rows, and the headings of the columns that were not read."""

    rows: tuple[ClassRow, ...] = ()
    skipped: tuple[str, ...] = ()


def _refusal(template: str, **params: Param) -> CaseError:
    return CaseError(message("unreadable", "classes", template, **params))


class _RowReader:
    """Its methods raise `CaseError`, naming the row and the column."""

    def __init__(
        self, number: int, cells: Mapping[str, str], columns: Mapping[str, Column]
    ) -> None:
        self.number = number
        self.cells = cells
        self.columns = columns

    def _refusal(self, key: str, example: str) -> CaseError:
        return _refusal(
            _("Row {row}, “{column}”: “{text}” is not understood. Write it like {example}."),
            row=str(self.number),
            column=self.columns[key].heading,
            text=excerpt(self.cells[key]),
            example=example,
        )

    def text(self, key: str) -> str:
        text = self.cells.get(key, "")
        if len(text) > MOST_LETTERS:
            template = _("Row {row}, “{column}”: the text is too long.")
            raise _refusal(template, row=str(self.number), column=self.columns[key].heading)
        return "" if _NOTHING.fullmatch(text) else text

    def _with_unit(self, key: str, text: str, unit: str = "") -> str:
        unit = unit or self.columns[key].unit
        if not (unit and is_bare_number(text)):
            return text
        return f"{unit} {text}" if unit.upper() in ("DN", "NPS") else f"{text} {unit}"

    def _dn(self, key: str, text: str, unit: str = "") -> int | None:
        if not text or _ALL_SIZES.fullmatch(text):
            return None
        fields = Fields({"valve_size": self._with_unit(key, text, unit)})
        size = read_valve_size(fields)
        if size is None or fields.problems:
            raise self._refusal(key, "DN50, 2 in")
        return size.dn

    def sizes(self) -> tuple[int | None, int | None]:
        text = self.text("sizes")
        if not text:
            return self._dn("from", self.text("from")), self._dn("to", self.text("to"))
        if match := _UP_TO.match(text):
            return None, self._dn("sizes", text[match.end() :])
        start = _FROM.match(text)
        ends = _RANGE.split(text[start.end() :] if start else text)
        if len(ends) > 2 or not all(ends):
            raise self._refusal("sizes", "DN15-DN50")
        unit = "DN" if text.upper().startswith("DN") else "in" if text.endswith(('"', "in")) else ""
        least, most = (self._dn("sizes", end, unit) for end in (ends[0], ends[-1]))
        return least, None if start and len(ends) == 1 else most

    def schedule(self) -> str:
        schedule = _BEFORE_A_SCHEDULE.sub("", self.text("schedule")).upper()
        if schedule and schedule not in SCHEDULES:
            raise self._refusal("schedule", "40, 80S, STD")
        return schedule

    def rating(self) -> str:
        text = self.text("rating")
        rating = read_rating(self._with_unit("rating", text)) if text else None
        if text and rating is None:
            raise self._refusal("rating", "Class 300, PN 40")
        return str(rating or "")

    def ends(self) -> str:
        text = self.text("ends")
        if text and read_ends(text) is None:
            raise self._refusal("ends", "RF, RTJ, BW")
        return text or str(read_ends(self.text("rating")) or "")

    def pressure(self) -> float | None:
        if not (text := self.text("pressure")):
            return None
        found = read_pressures(self._with_unit("pressure", text))
        if not found:
            raise self._refusal("pressure", "19.6 bar(g)")
        return max(bar_gauge(each, ATMOSPHERE) for each in found)

    def temperature(self) -> float | None:
        if not (text := self.text("temperature")):
            return None
        found = read_temperatures(self._with_unit("temperature", text))
        if not found:
            raise self._refusal("temperature", "200 °C")
        return max(celsius(each.si) for each in found)

    def row(self) -> ClassRow:
        least, most = self.sizes()
        if not code_key(self.text("code")):
            raise _refusal(_("Row {row} names no class."), row=str(self.number))
        if least and most and least > most:
            raise _refusal(_("Row {row}: the smaller size comes first."), row=str(self.number))
        return ClassRow(
            code=self.text("code"),
            least_dn=least,
            most_dn=most,
            pipe_material=self.text("pipe_material"),
            schedule=self.schedule(),
            rating=self.rating(),
            ends=self.ends(),
            body_material=self.text("body_material"),
            pressure=self.pressure(),
            temperature=self.temperature(),
        )


def cells_of(text: str) -> list[list[str]]:
    """Tabs separate them, or else semicolons. A quotation mark is an inch, and quotes nothing."""
    separator = "\t" if "\t" in text else ";"
    return [
        [" ".join(cell.split()) for cell in line.split(separator)] for line in text.splitlines()
    ]


def _filled_rows(
    rows: Sequence[list[str]], first: int, columns: Mapping[str, Column]
) -> Iterator[tuple[int, dict[str, str]]]:
    """By number. A row without a code goes on with the class above it, and so does a ditto mark."""
    above: dict[str, str] = {}
    headings = {key: column.heading for key, column in columns.items()}
    for number, row in enumerate(rows[first:], start=first + 1):
        if any(row[len(rows[first - 1]) :]):
            raise _refusal(_("Row {row} has more cells than the headings."), row=str(number))
        cells = {key: "".join(row[each.place : each.place + 1]) for key, each in columns.items()}
        if not any(cells.values()) or cells == headings:
            continue
        for key, text in cells.items():
            if text.casefold() in _DITTO or (key == "code" and not text):
                cells[key] = above.get(key, "")
        above = cells
        yield number, cells


def _overlaps(rows: Mapping[int, ClassRow]) -> Iterator[Message]:
    by_class: dict[tuple[str, ...], list[int]] = {}
    for number, row in rows.items():
        by_class.setdefault(code_key(row.code), []).append(number)
    for numbers in by_class.values():
        for first, second in combinations(numbers, 2):
            one, other = rows[first], rows[second]
            starts = [each.least_dn for each in (one, other) if each.least_dn]
            shared = max(starts, default=1)
            if one.code != other.code:
                template = _("Rows {first} and {second} spell one class in two ways.")
            elif one.covers(shared) and other.covers(shared):
                template = _("Rows {first} and {second} of one class share a size.")
            else:
                continue
            yield from _refusal(template, first=str(first), second=str(second)).problems
            return


def read_class_table(text: str) -> ClassTable:
    """Raises `CaseError`, with a problem for each row that cannot be read."""
    rows = cells_of(text)
    if not any(map(any, rows)):
        return ClassTable()
    if len(rows) > MOST_ROWS:
        raise _refusal(_("The table may have {most} rows at most."), most=str(MOST_ROWS))
    first, columns = columns_of(rows)
    read: dict[int, ClassRow] = {}
    problems: list[Message] = []
    for number, cells in _filled_rows(rows, first, columns):
        try:
            read[number] = _RowReader(number, cells, columns).row()
        except CaseError as error:
            problems += error.problems
    if problems := problems or list(_overlaps(read)):
        raise CaseError(*problems[:MOST_PROBLEMS])
    taken = {column.place for column in columns.values()}
    skipped = (text for place, text in enumerate(rows[first - 1]) if text and place not in taken)
    return ClassTable(tuple(read.values()), tuple(skipped))
