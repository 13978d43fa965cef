"""A file's ledger for people: as the user's own sheets on a page, and as text."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.files.cells import Cell, column_letters
from common.files.ledger import Ledger, Role, Use, quoted
from common.files.number_formats import as_shown
from sizing.messages import Formatter

# A page shows the start of a sheet, and the rows that have a doubt.
FIRST_ROWS = 80
MOST_ROWS = 200
MOST_COLUMNS = 80
MOST_SHEETS = 12
ROWS_OF_AN_UNREAD_SHEET = 8
Label = Callable[[str], str]  # of a key


class ShownCell(NamedTuple):
    id: str = ""
    text: str = ""
    struck_text: str = ""
    kind: str = ""  # for its colour
    explanation: str = ""
    link: str = ""  # the id of what corrects it
    width: int = 1  # in columns


class ShownSheet(NamedTuple):
    name: str
    counts: str
    letters: list[str]
    rows: list[tuple[int, list[ShownCell]]]
    is_cut: bool
    is_open: bool


def cell_id(sheet: int, row: int, column: int) -> str:
    return f"cell-{sheet}-{column_letters(column)}{row}"


def in_words(use: Use | None, label: Label = str) -> str:
    if use is None:
        return _("not accounted for")
    about = _(use.about) if use.role is Role.ASIDE or " " in use.about else label(use.about)
    return f"{_(use.role)}: {about}" if about else _(use.role)


def _counts(ledger: Ledger) -> str:
    if ledger.set_aside_for:
        return in_words(Use(Role.ASIDE, ledger.set_aside_for))
    uses = map(ledger.use_of, ledger.worksheet.cells())
    counts = Counter(use.role if use else None for use in uses)
    roles = [role for role in (*Role, None) if counts[role]]
    return ", ".join(f"{in_words(role and Use(role))} {counts[role]}" for role in roles)


def _with_a_wide_end(cells: list[ShownCell]) -> list[ShownCell]:
    """A title runs on over the empty cells to its right, as in a spreadsheet."""
    last = max((place for place, cell in enumerate(cells) if cell.id), default=None)
    if last is None or cells[last].kind != "aside":
        return cells
    return [*cells[:last], cells[last]._replace(width=len(cells) - last)]


class SheetShower:
    """`links` are by a worksheet's name and a cell's address."""

    def __init__(
        self,
        formatter: Formatter,
        label: Label = str,
        links: Mapping[tuple[str, str], str] | None = None,
    ) -> None:
        self.formatter = formatter
        self.label = label
        self.links = links or {}

    def _cell(self, ledger: Ledger, number: int, cell: Cell) -> ShownCell:
        use = ledger.use_of(cell)
        doubts = [
            self.formatter.word(each.message.params["why"]) for each in ledger.doubts_at([cell])
        ]
        is_struck = cell.look.is_struck
        return ShownCell(
            id=cell_id(number, cell.row, cell.column),
            text="" if is_struck else quoted(as_shown(cell)),
            struck_text=quoted(cell if is_struck else cell.look.struck_text),
            kind="doubt" if doubts or use is None else use.role.name.lower(),
            explanation=" ".join([f"{cell.address}: {in_words(use, self.label)}.", *doubts]),
            link=self.links.get((ledger.worksheet.name, cell.address), ""),
        )

    def _sheet(self, ledger: Ledger, number: int, *, is_first: bool) -> ShownSheet:
        lines = ledger.worksheet.content.lines
        doubted = {doubt.row for doubt in ledger.doubts()}
        first = ROWS_OF_AN_UNREAD_SHEET if ledger.set_aside_for and not is_first else FIRST_ROWS
        shown = [*lines[:first], *(line for line in lines[first:] if line[0].row in doubted)][
            :MOST_ROWS
        ]
        used = sorted({cell.column for line in shown for cell in line})
        columns = used[:MOST_COLUMNS]
        rows = []
        for line in shown:
            own = {cell.column: cell for cell in line}
            cells = [
                self._cell(ledger, number, own[at]) if at in own else ShownCell() for at in columns
            ]
            rows.append((line[0].row, _with_a_wide_end(cells) if len(line) <= 2 else cells))
        return ShownSheet(
            name=ledger.worksheet.name,
            counts=_counts(ledger),
            letters=list(map(column_letters, columns)),
            rows=rows,
            is_cut=len(shown) < len(lines)
            or columns != used
            or not ledger.worksheet.content.is_whole,
            is_open=is_first or (bool(doubted) and not ledger.set_aside_for),
        )

    def context(self, ledgers: Sequence[Ledger]) -> dict[str, object]:
        """For `common/ledger.html`. Where not all sheets fit, those with doubts go first."""
        filled = [(number, each) for number, each in enumerate(ledgers) if each.worksheet.rows]
        by_interest = sorted(
            filled, key=lambda each: (bool(each[1].set_aside_for), not each[1].doubts())
        )
        sheets = [
            self._sheet(ledger, number, is_first=ledger is by_interest[0][1])
            for number, ledger in sorted(by_interest[:MOST_SHEETS], key=lambda each: each[0])
        ]
        return {"sheets": sheets, "more_sheets": len(filled) - len(sheets)}


def ledger_lines(ledgers: Sequence[Ledger], formatter: Formatter) -> Iterator[str]:
    """Every cell, in ranges of one column and one use; then the doubts."""
    for ledger in ledgers:
        name = ledger.worksheet.name
        yield f"{name}: {_counts(ledger)}" if name else _counts(ledger)
        cells = () if ledger.set_aside_for else ledger.worksheet.cells()
        in_order = sorted(cells, key=lambda cell: (cell.column, cell.row))
        uses = ((cell.column, ledger.use_of(cell), cell) for cell in in_order)
        for (_column, use), alike in groupby(uses, lambda each: each[:2]):
            first, *rest = (cell for _place, _use, cell in alike)
            place = (
                f"{first.address}:{rest[-1].address}"
                if rest
                else f"{first.address} “{quoted(first)}”"
            )
            yield f"  {place} → {in_words(use)}"
        for doubt in ledger.doubts():
            yield f"  ? {formatter.say(doubt.message)}"
