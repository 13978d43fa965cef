"""A cell of a user's file: its text, its address, and what else a person sees of it."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple


class Hidden(StrEnum):
    """What keeps a cell out of sight."""

    ROW = "row"
    COLUMN = "column"
    FORMAT = "format"


class Run(NamedTuple):
    """A stretch of a cell's text that has one font."""

    text: str
    is_struck: bool = False
    is_superscript: bool = False


class Look(NamedTuple):
    """All of a cell but its text and address. Most cells share `PLAIN` or `NUMBER`."""

    is_number: bool = False  # stored as one, so that its text has a point and needs no settling
    number_format: str = ""  # only one that shows more than the number
    is_struck: bool = False  # all of it
    hidden: str = ""  # a `Hidden`
    formula: str = ""  # only of one that was never calculated, or gives 0 or an error
    is_uncalculated: bool = False
    runs: tuple[Run, ...] = ()  # only if some are struck or raised
    comment: str = ""
    may_hold_rows: bool = False  # a stray quotation mark may have drawn later rows into it

    @property
    def struck_text(self) -> str:
        """The part that is struck out, and left out of the cell's text."""
        if self.is_struck:
            return ""
        return " ".join(run.text.strip() for run in self.runs if run.is_struck).strip()


PLAIN = Look()
NUMBER = Look(is_number=True)


class Cell(str):
    """Compares as its trimmed text. A merged cell stands, as one object, in each of its places."""

    __slots__ = ("column", "look", "row")
    row: int  # both count from 1
    column: int
    look: Look

    @property
    def address(self) -> str:
        """Such as G7."""
        return f"{column_letters(self.column)}{self.row}"

    def saying(self, text: str) -> "Cell":
        """A part of this cell, or what it stands for, which still tells where it came from."""
        return cell_at(self.row, self.column, text, self.look)


def cell_at(row: int, column: int, text: str, look: Look = PLAIN) -> Cell:
    cell = Cell(text)
    cell.row = row
    cell.column = column
    cell.look = look
    return cell


EMPTY = cell_at(0, 0, "")


class Row(list[Cell]):
    """Cells side by side, with `EMPTY` in the gaps. `number` is its row in the file."""

    __slots__ = ("number",)

    def __init__(self, number: int, cells: Iterable[Cell] = ()) -> None:
        super().__init__(cells)
        self.number = number

    def at(self, place: int) -> Cell:
        """Also beyond its end. Places count from 0."""
        return self[place] if place < len(self) else EMPTY

    def fitted(self, width: int) -> "Row":
        """A copy that is cut or padded to that width."""
        return Row(self.number, self[:width] + [EMPTY] * (width - len(self)))

    def filled(self) -> list[Cell]:
        """Its cells that are not empty, a merged one once."""
        return list({(cell.row, cell.column): cell for cell in self if cell}.values())


Rows = list[Row]


def column_letters(number: int) -> str:
    """A for 1, AA for 27."""
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


def is_exact(text: str) -> bool:
    """Whether it is a spreadsheet's number, which tells of no decimal mark."""
    return isinstance(text, Cell) and text.look.is_number
