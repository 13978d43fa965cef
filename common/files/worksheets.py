"""A worksheet as rows of cells. A long one is read to its end only when it turns out to matter."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from common.files.cells import EMPTY, Cell, Row, Rows
from common.files.limits import MAX_COLUMNS, MAX_ROWS, too_large

FIRST_ROWS = 300  # filled ones, which are enough to tell what a worksheet holds
_MOST_STRAYS = 100  # cells to the right of the last column that is read
_MOST_MERGED = 20 * MAX_ROWS  # places that merged cells fill; overlapping ranges could be endless


class Merged(NamedTuple):
    """A range of merged cells. All four count from 1, and belong to it."""

    top: int
    left: int
    bottom: int
    right: int


class Content(NamedTuple):
    """What a format's reader gives."""

    lines: list[list[Cell]]  # the filled cells of each row that has any
    merged: Sequence[Merged]
    row_count: int  # of all the rows that are filled, in `lines` or not
    is_whole: bool
    widths: Mapping[int, int] = {}  # by row of a text file, its cells, the empty ones too


Loader = Callable[[int], Content]  # is told how many filled rows are wanted at most


class Worksheet:
    """Its `rows` have one empty row for each gap, however long that is."""

    def __init__(self, name: str, load: Loader, *, is_hidden: bool = False) -> None:
        self.name = name  # empty for a text file
        self.is_hidden = is_hidden
        self.load = load

    @cached_property
    def content(self) -> Content:
        return self.load(FIRST_ROWS)

    @cached_property
    def rows(self) -> Rows:
        """The first ones, until `read_on` is called."""
        return _laid_out(self.content)

    @property
    def strays(self) -> list[Cell]:
        """The cells that lie too far to the right to be in `rows`."""
        far = (line for line in self.content.lines if line[-1].column > MAX_COLUMNS)
        return [cell for line in far for cell in line if cell.column > MAX_COLUMNS]

    def check_rows(self) -> None:
        if self.content.row_count > MAX_ROWS:
            raise too_large(self.name)

    def read_on(self) -> Rows:
        """All its rows. Raises `UnreadableFileError` if they are too many."""
        self.check_rows()
        if not self.content.is_whole:
            self.content = self.load(MAX_ROWS)
            self.__dict__.pop("rows", None)
        strays = self.strays
        if len(strays) > _MOST_STRAYS or any(cell.column == MAX_COLUMNS + 1 for cell in strays):
            raise too_large(self.name)
        return self.rows

    def cells(self) -> Iterator[Cell]:
        """Every filled one that has been read, once."""
        for line in self.content.lines:
            yield from line


def _row_of(line: list[Cell]) -> Row:
    if line[-1].column == len(line) <= MAX_COLUMNS:
        return Row(line[0].row, line)
    near = [cell for cell in line if cell.column <= MAX_COLUMNS]
    row = Row(line[0].row, [EMPTY] * max((cell.column for cell in near), default=0))
    for cell in near:
        row[cell.column - 1] = cell
    return row


def _laid_out(content: Content) -> Rows:
    rows: Rows = []
    expected = 1
    for line in content.lines:
        row = _row_of(line)
        if row.number > expected:
            rows.append(Row(row.number - 1))
        rows.append(row)
        expected = row.number + 1
    _fill_merged(rows, content.merged)
    return rows


def _fill_merged(rows: Rows, ranges: Sequence[Merged]) -> None:
    """Only as far as other cells reach, so that a huge merged note costs nothing."""
    numbers = [row.number for row in rows]
    widest = max(map(len, rows), default=0)
    filled = 0
    for top, left, bottom, right in ranges:
        within = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        if not within or within[0].number != top or left < 1 or filled > _MOST_MERGED:
            continue
        cell = within[0].at(left - 1)
        end = min(right, widest)
        for row in filter(None, within if cell else ()):
            row.extend([EMPTY] * (end - len(row)))
            row[left - 1 : end] = [cell] * (end - left + 1)
            filled += end - left + 1
