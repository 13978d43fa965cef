"""Tables to download. A user's text stays text, whatever it starts with."""

import csv
import re
from collections.abc import Mapping, Sequence
from io import BytesIO, StringIO

import xlsxwriter

from sizing.numbers import beyond_doubt, is_bare_number

Cell = str | float | None
Table = Sequence[Sequence[Cell]]


def safe_name(name: str) -> str:
    return re.sub(r"[^\w.()+ -]", "_", name)


def _guarded(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else beyond_doubt(f"{cell:.15g}")
    is_formula = cell.lstrip("'")[:1] in tuple("=+-@") and not is_bare_number(cell)
    return "'" + cell if is_formula else cell


def as_csv(table: Table, separator: str = ",") -> bytes:
    output = StringIO()
    csv.writer(output, delimiter=separator).writerows(map(_guarded, row) for row in table)
    return output.getvalue().encode("utf-8-sig")  # the mark makes Excel read it as UTF-8


def as_workbook(sheets: Mapping[str, Table]) -> bytes:
    """The first row of each sheet is its headings."""
    output = BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#e4e7ea", "bottom": 1})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for y, row in enumerate(table):
                for x, cell in enumerate(row):
                    if isinstance(cell, str) and cell:
                        sheet.write_string(y, x, cell, None if y else heading)
                    elif not isinstance(cell, str) and cell is not None:
                        sheet.write_number(y, x, cell, None if y else heading)
            for x in range(len(table[0])):
                widest = max(len(str(row[x] or "")) for row in table[:200] if x < len(row))
                sheet.set_column(x, x, min(45, max(9, widest + 2)))
            sheet.freeze_panes(1, 1)
    return output.getvalue()
