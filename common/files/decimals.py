"""Settles numbers such as 1.500 by the decimal mark that the rest of the file uses."""

from collections.abc import Iterable

from common.files.cells import is_exact
from sizing.numbers import decimal_marks, respell_doubtful


def marks_of_column(cells: Iterable[str], *, has_thousands: bool) -> set[str]:
    """The decimal marks that its texts show. `has_thousands`: its values may reach 1000."""
    cells = (cell for cell in cells if not is_exact(cell))
    if not has_thousands:
        # In a column of small numbers, 0.985 and 1.300 are both decimals.
        cells = (respell_doubtful(cell, point=".0", comma=",0") for cell in cells)
    return decimal_marks(cells)


def settled(cell: str, file_marks: set[str], column_marks: set[str]) -> str:
    """The cell as `sizing` reads it: 1.500 is a decimal there, and 1,500 is refused."""
    if is_exact(cell):
        return cell
    marks = file_marks if len(file_marks) == 1 else column_marks
    if marks == {"."}:
        return respell_doubtful(cell, point=".", comma="")
    if marks == {","}:
        return respell_doubtful(cell, point="", comma=".")
    return respell_doubtful(cell, point=",", comma=",")
