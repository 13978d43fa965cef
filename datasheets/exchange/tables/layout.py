"""Finds a table's headings, over one row or several, and reads its cells with their units."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from django.utils.translation import gettext as _

from common.files import decimals
from common.files.cells import body_rows, is_filled, with_unit, without_footnote
from common.files.errors import UnreadableFileError
from common.files.reading import Rows
from datasheets.exchange.tables.headings import Heading, recognise
from datasheets.exchange.tables.sections import repeats_headings
from datasheets.exchange.tables.unit_columns import unit_sources
from datasheets.exchange.tables.vocabulary import CONCEPTS, FOREIGN
from sizing.keys import KEYS
from sizing.numbers import is_bare_number
from sizing.units import Kind, find_unit
from sizing.words import fold

SEARCHED_ROWS, MAX_DEPTH = 60, 3
SKIP = Heading("")
# FV-101, 10FV001, PV 7 A or PV-A, which a service may follow; not "Train 2" or "Rev.2".
_TAG = re.compile(
    r"(?!(?i:pag|rev|not))([A-Z]{1,3}V[- ]\w[\w/.-]*|(?=\S*\d)(?=\S*[A-Za-z])[\w/.-]+)"
    r"( [A-Z])?(?!\S)"
)
_TAG_TO_COME = ("tba", "tbc", "tbd")
_DITTOS = frozenset({'"', "''", "”", "“", "〃", "ditto", "Ditto", "idem", "Idem"})
_US_UNITS = ("psi", "degF", "lb", "gpm", "scf")
_INCHES = re.compile(r'["”″]|(?<![a-z/])(in|nps)\b', re.I)


@dataclass(slots=True)
class Column:
    place: int
    text: str  # the heading as the file has it
    heading: Heading | None
    title: str = ""  # the part of `text` that stands over a group of columns


@dataclass(slots=True)
class Reading:
    """How to read a file: the names that are known whole, and what the user has corrected."""

    names: Mapping[str, str]
    corrections: Mapping[str, Heading] = field(default_factory=dict)  # by folded heading
    decimal: str = ""  # decided from the file, if empty


def of_values(columns: list[Column]) -> list[tuple[Column, Heading]]:
    """Those that are read, and hold values rather than units."""
    return [(c, c.heading) for c in columns if c.heading and not c.heading.holds_units]


def _stacks(rows: Rows) -> Iterator[tuple[list[str], list[str]]]:
    """Each column's own heading cells; and the same with a group's title carried to its right."""
    carried = [""] * len(rows)
    for place in range(max(map(len, rows))):
        own = [row[place] if place < len(row) else "" for row in rows]
        for level, text in enumerate(own):
            if text:
                carried[level:] = [text] + [""] * (len(rows) - level - 1)
        filled = [
            text or (carried[level] if any(own[level:]) else "") for level, text in enumerate(own)
        ]
        yield list(dict.fromkeys(filter(None, own))), list(dict.fromkeys(filter(None, filled)))


def _column(place: int, own: list[str], filled: list[str], reading: Reading) -> Column:
    text = " ".join(" ".join(filled).split())
    if fold(text) in reading.corrections:
        corrected = reading.corrections[fold(text)]
        return Column(place, text, None if corrected == SKIP else corrected)
    tries = [filled, own]
    # A title over the heading can be left out, unless it makes the column another thing's.
    if len(own) > 1 and not FOREIGN.intersection(map(fold, own[0].split())):
        tries.append(own[1:])
    found = list(filter(None, (recognise(" ".join(parts), reading.names) for parts in tries)))
    heading = next((each for each in found if each.sure), found[0] if found else None)
    # Under "Outlet", a temperature is the inlet's only if that title was never meant for it.
    is_outlets = any("out" in CONCEPTS.get(fold(word), ()) for word in text.split())
    if heading and is_outlets and not recognise(text, reading.names):
        heading = heading._replace(sure=False)
    return Column(place, text, heading, " ".join(filled[0].split()) if len(filled) > 1 else "")


def _score(columns: list[Column]) -> float:
    headings = {column.heading for column in columns if column.heading and column.heading.key}
    score = sum((1 if heading.sure else 0.3) + 0.4 * bool(heading.unit) for heading in headings)
    # A row above that tells two headings apart is part of them.
    return score - 0.05 * bool(_given_twice(columns))


def _given_twice(columns: list[Column]) -> list[str]:
    texts = Counter(column.text for column, heading in of_values(columns) if heading.key)
    return [text for text, count in texts.items() if count > 1]


class Table:
    """Without recognisable headings it has no columns."""

    def __init__(self, rows: Rows, reading: Reading) -> None:
        self.reading = reading
        self.columns: list[Column] = []
        self.body: list[tuple[int, list[str]]] = []
        self.score, last, first = 1.9, 0, 0
        wordy = [
            bool(row) and sum(map(is_bare_number, row)) * 4 < len(set(row))
            for row in rows[:SEARCHED_ROWS]
        ]
        for depth in range(1, MAX_DEPTH + 1):
            for start in (n for n in range(len(wordy) - depth + 1) if all(wordy[n : n + depth])):
                stacks = enumerate(_stacks(rows[start : start + depth]))
                columns = [_column(place, *stack, reading) for place, stack in stacks]
                if (score := _score(columns)) > self.score + 1e-6:
                    self.columns, self.score, first, last = columns, score, start, start + depth - 1
        self._rows, self._first, self._last = rows, first, last
        if self.columns:
            width, repeated = len(self.columns), rows[first : last + 1]
            self.body = [
                (n, (row + [""] * width)[:width]) for n, row in body_rows(rows, last, repeated)
            ]
            self._settle_columns()

    def drop_later_headings(self) -> None:
        """For a table that is going to be read: a sheet that is not may hold anything."""
        measured = [
            (c.place, h) for c, h in of_values(self.columns) if h.key in KEYS and KEYS[h.key].kind
        ]
        dropped, headings = set(), self._rows[self._first : self._last + 1]
        for number, row in enumerate(self._rows[self._last + 1 :], self._last + 2):
            whole = row + [""] * (len(self.columns) - len(row))
            repeats = row in headings or repeats_headings(whole, measured, self.reading.names)
            if repeats is False:
                text = _(
                    "Row %(row)s has other headings or units than those above it. Put each table"
                    " on a sheet, or in a file, of its own."
                )
                raise UnreadableFileError(text % {"row": number})
            if repeats:
                dropped.add(number)
        self.body = [(number, row) for number, row in self.body if number not in dropped]

    def place_of(self, key: str) -> int | None:
        return next((c.place for c, heading in of_values(self.columns) if heading.key == key), None)

    def looks_like_tags(self, column: Column) -> bool:
        return any(_TAG.match(row[column.place][:200]) for _number, row in self.body[:20])

    def fill_dittos(self) -> None:
        places = [c.place for c in self.columns if c.heading]
        for (_before, above), (_number, row) in pairwise(self.body):
            for place in places:
                is_ditto = row[place] in _DITTOS and above[place]
                # Under "mm", an inch mark is a unit.
                if is_ditto and not all(find_unit(r[place], Kind.LENGTH) for r in (above, row)):
                    row[place] = above[place]

    def carry_lone_tags(self) -> None:
        """A tag alone on its row looks like a title, but is the tag of the rows under it."""
        if (place := self.place_of("tag")) is None:
            return
        for (before, _row), (number, row) in pairwise([(self._last + 1, []), *self.body]):
            between = (r[place][:200] for r in self._rows[before : number - 1] if place < len(r))
            if not row[place] and (tags := list(filter(None, map(_TAG.match, between)))):
                row[place] = tags[-1][0]

    def overlap(self, one: Column, other: Column) -> bool:
        return any(is_filled(r[one.place]) and is_filled(r[other.place]) for _n, r in self.body)

    def _settle_columns(self) -> None:
        known = [(column, column.heading) for column in self.columns if column.heading]
        uses: dict[Heading, list[Column]] = {}
        for column, heading in known:
            uses.setdefault(heading._replace(unit="", sure=True), []).append(column)
        if twice := _given_twice(self.columns):
            raise UnreadableFileError(
                _("“%(name)s” is given twice. Remove one.") % {"name": twice[0]}
            )
        for column, heading in known:
            units = {h.unit for _other, h in known if h.key == heading.key and h.unit}
            rivals = [c for c in uses[heading._replace(unit="", sure=True)] if c is not column]
            if not heading.sure and rivals and not self._fills_their_gaps(column, heading, rivals):
                column.heading = None  # a guess gives way to any other reading
            elif heading.case and not heading.unit and len(units) == 1:
                column.heading = heading._replace(unit=units.pop())

    def _fills_their_gaps(self, column: Column, heading: Heading, rivals: list[Column]) -> bool:
        """As “Steam flow” does beside “Liquid flow”, where each row has one of them."""
        is_flow = heading.key == "flow" and not heading.holds_units and len(rivals) < 5
        return is_flow and not any(self.overlap(column, rival) for rival in rivals)

    def skipped(self) -> list[str]:
        sources = unit_sources([column.heading for column in self.columns])
        used = {source.place for found in sources.values() for source in found}
        return [
            c.text
            for c in self.columns
            if c.text and (not c.heading or (c.heading.holds_units and c.place not in used))
        ]

    def _marks(self, values: list[tuple[Column, Heading]]) -> tuple[set[str], dict[int, set[str]]]:
        is_american = any(heading.unit.startswith(_US_UNITS) for _column, heading in values)
        by_column = {
            column.place: decimals.marks_of_column(
                # 1.5" is a name for a size, whatever the writer's decimal mark.
                (
                    text
                    for text in {row[column.place] for _number, row in self.body}
                    if is_american or "," in text or not _INCHES.search(f"{text} {heading.unit}")
                ),
                has_thousands=KEYS[heading.key].has_thousands,
            )
            for column, heading in values
            if heading.key in KEYS and KEYS[heading.key].numeric
        }
        return set(self.reading.decimal) or set().union(*by_column.values()), by_column

    def rows(self) -> Iterator[tuple[int, list[tuple[Column, Heading, str]]]]:
        """Each row's number and its values, with their units and with doubtful numbers settled."""
        values = of_values(self.columns)
        file_marks, marks = self._marks(values)
        sources = unit_sources([column.heading for column in self.columns])
        tag_place = self.place_of("tag")
        units: dict[int, str] = {}  # one may be written once for a tag's rows
        tag = ""
        for number, row in self.body:
            if tag_place is not None and row[tag_place] not in ("", tag):
                tag, units = row[tag_place], {}
            cells = []
            for column, heading in values:
                text, place = row[column.place], column.place
                if heading.key == "tag" and fold(text) in _TAG_TO_COME:
                    cells.append((column, heading, ""))  # another valve, not the one above
                if not is_filled(text):
                    continue
                text = without_footnote(text) if place in marks else text
                if (
                    place in marks
                    and KEYS[heading.key].has_thousands
                    and heading.unit not in ("in", "NPS")
                ):
                    text = decimals.settled(text, file_marks, marks[place])
                offered = [source for source in sources.get(place, ()) if row[source.place]]
                units[place] = next(
                    (row[s.place] for s in offered if s.fits(heading.key, row[s.place])),
                    "" if offered else units.get(place, ""),
                )
                cells.append((column, heading, with_unit(text, units[place] or heading.unit)))
            yield number, cells
