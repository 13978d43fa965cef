"""Lists that run down the sheet: their headings, over one row or several, and their rows."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.files.body import body_of
from common.files.cells import EMPTY, Cell, Row, Rows
from common.files.errors import UnreadableFileError
from common.files.ledger import Ledger, Reason
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.sections import Holds, measured_columns, row_holds
from datasheets.exchange.tables.table import (
    Column,
    Layout,
    Reading,
    Table,
    column_under,
    is_a_process,
    keys_of,
    of_values,
)
from sizing.numbers import is_bare_number
from sizing.units import Kind, find_unit

SEARCHED_ROWS = 60
MAX_DEPTH = 3  # rows of headings

# Rows are scored as headings, with 1 for each that is wholly understood.
_SCORE_OF_A_GUESS = 0.3
_SCORE_OF_A_UNIT = 0.4
_COST_OF_A_REPEAT = 0.05
_SCORE_TO_BEAT = 1.9
_ROUNDING = 1e-6
_NUMBER_AND_UNIT = re.compile(r"-?[0-9][0-9.,]{0,15} ?([^\d.,\s].{0,15})")
_SLASHED_NUMBERS = re.compile(r"[0-9][0-9.,]*( ?/ ?[0-9][0-9.,]*)+")


class Headings(NamedTuple):
    rows: slice  # of those that were searched
    columns: list[Column]
    score: float


def _distinct(cells: list[Cell]) -> list[Cell]:
    return list(dict.fromkeys(filter(None, cells)))


def _stacks(rows: Rows) -> Iterator[tuple[list[Cell], list[Cell]]]:
    """Each column's own heading cells; and the same with a group's title carried to its right."""
    carried = [EMPTY] * len(rows)
    for place in range(max(map(len, rows))):
        own = [row.at(place) for row in rows]
        for level, cell in enumerate(own):
            if cell:
                carried[level:] = [cell] + [EMPTY] * (len(rows) - level - 1)
        filled = list(own)
        for level, cell in enumerate(own):
            if not cell and any(own[level:]):
                filled[level] = carried[level]
        yield _distinct(own), _distinct(filled)


def columns_under(rows: Rows, reading: Reading) -> list[Column]:
    return [column_under(place, *stack, reading) for place, stack in enumerate(_stacks(rows))]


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
    in_sight = [column for column in columns if not (column.is_hidden or column.is_struck)]
    texts = Counter(column.text for column, heading in of_values(in_sight) if heading.key)
    return [text for text, count in texts.items() if count > 1]


def _is_a_process_value(text: str) -> bool:
    """Such as “5 barg”. A temperature may be part of a heading, as under “Density at”."""
    if _SLASHED_NUMBERS.fullmatch(text):
        return True
    match = _NUMBER_AND_UNIT.fullmatch(text)
    return bool(match and any(find_unit(match[1], kind) for kind in (Kind.FLOW, Kind.PRESSURE)))


def is_wordy(row: Row) -> bool:
    """Whether it has no process value, and numbers in fewer than a quarter of its texts."""
    if any(map(_is_a_process_value, row)):
        return False
    return sum(map(is_bare_number, row)) * 4 < len(set(row))


def _possible_headings(rows: Rows) -> Iterator[slice]:
    """Each run of rows that could be the headings, the shallowest and highest first."""
    wordy = list(map(is_wordy, rows))
    for depth in range(1, MAX_DEPTH + 1):
        for start in range(len(wordy) - depth + 1):
            run = slice(start, start + depth)
            if all(wordy[run]):
                yield run


def find_headings(rows: Rows, reading: Reading, within: int = SEARCHED_ROWS) -> Headings | None:
    """The best among the first rows."""
    best = None
    score_to_beat = _SCORE_TO_BEAT
    for run in _possible_headings(rows[:within]):
        columns = columns_under(rows[run], reading)
        score = _score(columns)
        if score > score_to_beat + _ROUNDING:
            best = Headings(run, columns, score)
            score_to_beat = score
    return best


def _has_values(rows: Rows) -> bool:
    return any(sum(cell[:1].isdigit() for cell in row) > 1 for row in rows)


def _first_headings(rows: Rows, reading: Reading, best: Headings) -> Headings:
    """Above the best headings may stand another, plainer list."""
    while _has_values(above := rows[: best.rows.start]):
        earlier = find_headings(above, reading)
        if not earlier or not is_a_process(keys_of(earlier.columns)):
            break
        best = earlier
    return best


def _next_list(rows: Rows, at: int, first: int, reading: Reading) -> Headings | None:
    """The headings that the row `at` belongs to, if they make a list of valves by themselves."""
    start = at
    while start > max(first, at - MAX_DEPTH + 1) and is_wordy(rows[start - 1]):
        start -= 1
    found = find_headings(rows[start : at + MAX_DEPTH], reading)
    keys = keys_of(found.columns) if found else set()
    if not found or not is_a_process(keys) or start + found.rows.stop <= at:
        return None
    return found._replace(rows=slice(start + found.rows.start, start + found.rows.stop))


def other_headings(row: int) -> UnreadableFileError:
    text = _(
        "Row %(row)s has other headings or units than those above it. Give that table a full row"
        " of headings, or a sheet of its own."
    )
    return UnreadableFileError(text % {"row": row})


def _scan(
    rows: Rows, headings: Headings, ledger: Ledger, reading: Reading
) -> tuple[Rows, Headings | None]:
    """The rows under the headings without any repeats of those, and the next list's headings."""
    measured = measured_columns(headings.columns)
    own = rows[headings.rows]
    kept: list[tuple[int, Row]] = []
    for at in range(headings.rows.stop, len(rows)):
        row = rows[at]
        holds = Holds.SAME_HEADINGS if row in own else row_holds(row, measured, reading.names)
        if holds is Holds.DATA:
            kept.append((at, row))
            continue
        later = None if row in own else _next_list(rows, at, headings.rows.stop, reading)
        if later:
            return [row for place, row in kept if place < later.rows.start], later
        if holds is Holds.OTHER_HEADINGS:
            raise other_headings(row.number)
        if holds is Holds.WORDS:
            kept.append((at, row))
        else:
            ledger.set_aside(row, Reason.REPEATED_HEADING)
    return [row for _place, row in kept], None


def list_tables(ledger: Ledger, reading: Reading, best: Headings) -> Iterator[Table]:
    """One for each set of headings on the worksheet, of which `best` is one."""
    rows = ledger.worksheet.read_on()
    headings: Headings | None = _first_headings(rows, reading, best)
    assert headings
    titles = rows[: headings.rows.start]
    ledger.set_aside((cell for row in titles for cell in row), Reason.TITLE)
    while headings:
        if twice := _given_twice(headings.columns):
            text = _("“%(name)s” is given twice. Remove one.")
            raise UnreadableFileError(text % {"name": twice[0]})
        under, later = _scan(rows, headings, ledger, reading)
        body = body_of(under, rows[headings.rows], ledger)
        # A title in a row of headings may stand over no column.
        ledger.set_aside((cell for row in rows[headings.rows] for cell in row), Reason.TITLE)
        notes = [*titles, *body.notes]
        yield Table(ledger, reading, Layout.LIST, headings.columns, body.rows, notes, body.struck)
        last = body.rows[-1].number if body.rows else 0
        titles = [row for row in body.notes if row.number > last]
        headings = later
