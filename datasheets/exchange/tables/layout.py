"""Finds a table's headings, over one row or several, and tidies the rows under them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from django.utils.translation import gettext as _

from common.files.cells import body_rows, is_filled
from common.files.errors import UnreadableFileError
from common.files.reading import Rows
from datasheets.exchange.tables.headings import Heading, recognise, surest
from datasheets.exchange.tables.sections import Holds, row_holds
from datasheets.exchange.tables.unit_columns import unit_columns
from datasheets.exchange.tables.vocabulary import CONCEPTS, FOREIGN
from sizing.keys import KEYS
from sizing.numbers import is_bare_number
from sizing.units import Kind, find_unit
from sizing.words import fold

SEARCHED_ROWS = 60
MAX_DEPTH = 3  # rows of headings
SKIP = Heading("")  # the correction that tells a column to be skipped

# Rows are scored as headings, with 1 for each that is wholly understood.
_SCORE_OF_A_GUESS = 0.3
_SCORE_OF_A_UNIT = 0.4
_COST_OF_A_REPEAT = 0.05
_SCORE_TO_BEAT = 1.9
_ROUNDING = 1e-6

_ROWS_SEARCHED_FOR_TAGS = 20
_CHARACTERS_SEARCHED_FOR_A_TAG = 200
_MAX_RIVAL_FLOWS = 4
# FV-101, 10FV001, PV 7 A or PV-A, which a service may follow; not "Train 2" or "Rev.2".
_TAG = re.compile(
    r"(?!(?i:pag|rev|not))([A-Z]{1,3}V[- ]\w[\w/.-]*|(?=\S*\d)(?=\S*[A-Za-z])[\w/.-]+)"
    r"( [A-Z])?(?!\S)"
)
_NUMBER_AND_UNIT = re.compile(r"-?[0-9][0-9.,]{0,15} ?([^\d.,\s].{0,15})")
_DITTOS = frozenset({'"', "''", "”", "“", "〃", "ditto", "Ditto", "idem", "Idem"})


@dataclass(slots=True)
class Column:
    place: int
    text: str  # the heading as the file has it
    heading: Heading | None  # None for one that is skipped
    title: str = ""  # the part of `text` that stands over a group of columns


@dataclass(slots=True)
class Reading:
    """How to read a file: the names that are known whole, and what the user has corrected."""

    names: Mapping[str, str]
    corrections: Mapping[str, Heading] = field(default_factory=dict)  # by folded heading
    decimal: str = ""  # decided from the file, if empty


def of_values(columns: list[Column]) -> list[tuple[Column, Heading]]:
    """Those that are read, and hold values rather than units."""
    return [
        (column, column.heading)
        for column in columns
        if column.heading and not column.heading.holds_units
    ]


def _distinct(texts: list[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def _stacks(rows: Rows) -> Iterator[tuple[list[str], list[str]]]:
    """Each column's own heading cells; and the same with a group's title carried to its right."""
    carried = [""] * len(rows)
    for place in range(max(map(len, rows))):
        own = [row[place] if place < len(row) else "" for row in rows]
        for level, text in enumerate(own):
            if text:
                carried[level:] = [text] + [""] * (len(rows) - level - 1)
        filled = list(own)
        for level, text in enumerate(own):
            if not text and any(own[level:]):
                filled[level] = carried[level]
        yield _distinct(own), _distinct(filled)


def _column(place: int, own: list[str], filled: list[str], reading: Reading) -> Column:
    """The column under one of `_stacks`."""
    text = " ".join(" ".join(filled).split())
    if fold(text) in reading.corrections:
        corrected = reading.corrections[fold(text)]
        return Column(place, text, None if corrected == SKIP else corrected)
    tries = [filled, own]
    # A title over the heading can be left out, unless it makes the column another thing's.
    if len(own) > 1 and not FOREIGN.intersection(map(fold, own[0].split())):
        tries.append(own[1:])
    heading = surest(recognise(" ".join(parts), reading.names) for parts in tries)
    # Under "Outlet", a temperature is the inlet's only if that title was never meant for it.
    is_outlets = any("out" in CONCEPTS.get(fold(word), ()) for word in text.split())
    if heading and is_outlets and not recognise(text, reading.names):
        heading = heading._replace(sure=False)
    title = " ".join(filled[0].split()) if len(filled) > 1 else ""
    return Column(place, text, heading, title)


def _score(columns: list[Column]) -> float:
    """How much these look like the headings of a list."""
    headings = {column.heading for column in columns if column.heading and column.heading.key}
    score = sum(map(_score_of, headings))
    if _given_twice(columns):  # a row above that tells two headings apart is part of them
        return score - _COST_OF_A_REPEAT
    return score


def _score_of(heading: Heading) -> float:
    score = 1 if heading.sure else _SCORE_OF_A_GUESS
    return score + _SCORE_OF_A_UNIT if heading.unit else score


def _given_twice(columns: list[Column]) -> list[str]:
    texts = Counter(column.text for column, heading in of_values(columns) if heading.key)
    return [text for text, count in texts.items() if count > 1]


def _is_flow_or_pressure(text: str) -> bool:
    """Such as “5 barg”. A temperature may be part of a heading, as under “Density at”."""
    match = _NUMBER_AND_UNIT.fullmatch(text)
    return bool(match and any(find_unit(match[1], kind) for kind in (Kind.FLOW, Kind.PRESSURE)))


def _is_wordy(row: list[str]) -> bool:
    """Whether it has no process value, and numbers in fewer than a quarter of its texts."""
    if any(map(_is_flow_or_pressure, row)):
        return False
    return sum(map(is_bare_number, row)) * 4 < len(set(row))


def _possible_headings(rows: Rows) -> Iterator[slice]:
    """Each run of rows that could be the headings, the shallowest and highest first."""
    wordy = [_is_wordy(row) for row in rows[:SEARCHED_ROWS]]
    for depth in range(1, MAX_DEPTH + 1):
        for start in range(len(wordy) - depth + 1):
            run = slice(start, start + depth)
            if all(wordy[run]):
                yield run


def _leading_tag(text: str) -> str:
    """The tag that a text starts with, if any."""
    match = _TAG.match(text[:_CHARACTERS_SEARCHED_FOR_A_TAG])
    return match[0] if match else ""


def _meaning(heading: Heading) -> Heading:
    """What two columns share if they are for one value."""
    return heading._replace(unit="", sure=True)


class Table:
    """The columns and rows of one worksheet. Without recognisable headings it has neither."""

    def __init__(self, rows: Rows, reading: Reading) -> None:
        self.reading = reading
        self.columns: list[Column] = []
        self.body: list[tuple[int, list[str]]] = []  # each row with its number in the file, from 1
        self.score = _SCORE_TO_BEAT
        self._rows = rows
        self._headings = slice(0, 1)  # of `_rows`
        self._find_headings()
        if self.columns:
            self._find_body()
            self._settle_columns()

    def _find_headings(self) -> None:
        for run in _possible_headings(self._rows):
            columns = [
                _column(place, own, filled, self.reading)
                for place, (own, filled) in enumerate(_stacks(self._rows[run]))
            ]
            score = _score(columns)
            if score > self.score + _ROUNDING:
                self.columns = columns
                self.score = score
                self._headings = run

    def _find_body(self) -> None:
        width = len(self.columns)
        padding = [""] * width
        rows = body_rows(self._rows, self._headings.stop - 1, self._rows[self._headings])
        self.body = [(number, (row + padding)[:width]) for number, row in rows]

    def drop_later_headings(self) -> None:
        """Only for a table that is going to be read: another worksheet may hold anything."""
        measured = [
            (column.place, heading)
            for column, heading in of_values(self.columns)
            if heading.key in KEYS and KEYS[heading.key].kind
        ]
        heading_rows = self._rows[self._headings]
        start = self._headings.stop
        dropped = set()
        for number, row in enumerate(self._rows[start:], start + 1):
            if row in heading_rows:
                holds = Holds.SAME_HEADINGS
            else:
                padded = row + [""] * (len(self.columns) - len(row))
                holds = row_holds(padded, measured, self.reading.names)
            if holds is Holds.OTHER_HEADINGS:
                text = _(
                    "Row %(row)s has other headings or units than those above it. Put each table"
                    " on a sheet, or in a file, of its own."
                )
                raise UnreadableFileError(text % {"row": number})
            if holds is Holds.SAME_HEADINGS:
                dropped.add(number)
        self.body = [(number, row) for number, row in self.body if number not in dropped]

    def place_of(self, key: str) -> int | None:
        for column, heading in of_values(self.columns):
            if heading.key == key:
                return column.place
        return None

    def looks_like_tags(self, column: Column) -> bool:
        first_rows = self.body[:_ROWS_SEARCHED_FOR_TAGS]
        return any(_leading_tag(row[column.place]) for _number, row in first_rows)

    def fill_dittos(self) -> None:
        places = [column.place for column in self.columns if column.heading]
        for (_before, above), (_number, row) in pairwise(self.body):
            for place in places:
                if row[place] not in _DITTOS or not above[place]:
                    continue
                # Under "mm", an inch mark is a unit.
                is_unit = find_unit(above[place], Kind.LENGTH) and find_unit(
                    row[place], Kind.LENGTH
                )
                if not is_unit:
                    row[place] = above[place]

    def carry_lone_tags(self) -> None:
        """A tag alone on its row looks like a title, but is the tag of the rows under it."""
        place = self.place_of("tag")
        if place is None:
            return
        previous = self._headings.stop  # the number of the last row that was read
        for number, row in self.body:
            if not row[place]:
                for title in self._rows[previous : number - 1]:
                    if place < len(title) and (tag := _leading_tag(title[place])):
                        row[place] = tag
            previous = number

    def overlap(self, one: Column, other: Column) -> bool:
        """Whether any row fills both columns."""
        return any(
            is_filled(row[one.place]) and is_filled(row[other.place]) for _number, row in self.body
        )

    def _settle_columns(self) -> None:
        """Drops the guesses that have a rival, and lends a quantity's one unit to all its cases."""
        known = [(column, column.heading) for column in self.columns if column.heading]
        uses: dict[Heading, list[Column]] = {}
        units_by_key: dict[str, set[str]] = {}
        for column, heading in known:
            uses.setdefault(_meaning(heading), []).append(column)
            units_by_key.setdefault(heading.key, set()).add(heading.unit)
        if twice := _given_twice(self.columns):
            raise UnreadableFileError(
                _("“%(name)s” is given twice. Remove one.") % {"name": twice[0]}
            )
        for column, heading in known:
            units = units_by_key[heading.key] - {""}
            rivals = [other for other in uses[_meaning(heading)] if other is not column]
            if not heading.sure and rivals and not self._fills_their_gaps(column, heading, rivals):
                column.heading = None  # a guess gives way to any other reading
            elif heading.case and not heading.unit and len(units) == 1:
                column.heading = heading._replace(unit=units.pop())

    def _fills_their_gaps(self, column: Column, heading: Heading, rivals: list[Column]) -> bool:
        """As “Steam flow” does beside “Liquid flow”, where each row has one of them."""
        if heading.key != "flow" or heading.holds_units or len(rivals) > _MAX_RIVAL_FLOWS:
            return False
        return not any(self.overlap(column, rival) for rival in rivals)

    def skipped(self) -> list[str]:
        """The headings of the columns that are not read, or whose units are for no column."""
        holders = unit_columns([column.heading for column in self.columns])
        read = {column.place for column, _heading in of_values(self.columns)}
        read |= {holder.place for found in holders.values() for holder in found}
        return [column.text for column in self.columns if column.text and column.place not in read]
