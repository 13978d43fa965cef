"""Excel workbooks (.xlsx), read as rows of text."""

import re
import warnings
import zipfile
from datetime import date, datetime, time
from io import BytesIO
from typing import Any

from django.utils.translation import gettext as _

from common.files.decimals import Exact
from common.files.errors import UnreadableFileError
from common.files.text import MAX_COLUMNS, MAX_ROWS, check_extent

MAX_UNPACKED = 250 * 2**20
MAX_SHEETS = 50
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_VALUE_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>")


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, datetime | date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return str(value)
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return Exact(f"{100 * value:.15g} %")
    return Exact(f"{value:.15g}")  # the digits that Excel itself keeps


def _rows(sheet: Any, xml: bytes) -> list[list[str]]:
    from openpyxl.utils import range_boundaries  # noqa: PLC0415

    check_extent(len(_VALUE_ROW.findall(xml)), 0)  # at once, not after minutes of parsing
    sheet.reset_dimensions()  # some programs write a wrong one
    rows: list[list[str]] = []
    for number, cells in enumerate(sheet.iter_rows(), 1):
        row = [_text(cell) for cell in cells]
        while row and not row[-1]:
            row.pop()
        if row:
            check_extent(number, len(row))
            rows += [[] for _gap in range(number - 1 - len(rows))] + [row]
    budget = 20 * MAX_ROWS
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = (n or 0 for n in range_boundaries(reference.decode()))
        right = min(right, MAX_COLUMNS)
        value = (
            rows[top - 1][left - 1] if 0 < top <= len(rows) and left <= len(rows[top - 1]) else ""
        )
        for row in rows[top - 1 : bottom] if value and budget > 0 else ():
            row.extend([""] * (right - len(row)))
            row[left - 1 : right] = [value] * (right - left + 1)
            budget -= right - left + 1
    return rows


def read_workbook(content: bytes) -> dict[str, list[list[str]]]:
    """The visible sheets by name. A merged cell's value stands in each of its cells."""
    from openpyxl import load_workbook  # noqa: PLC0415 - slow to import, and most files are text

    try:
        with zipfile.ZipFile(BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about formatting that it does not keep
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise UnreadableFileError(
                    _(
                        "The workbook unpacks to more than %(limit)s MB. Save the sheet alone, or"
                        " as CSV."
                    )
                    % {"limit": MAX_UNPACKED // 2**20}
                )
            book = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)
            visible: list[Any] = [
                sheet for sheet in book.worksheets if sheet.sheet_state == "visible"
            ]
            # Read-only sheets do not tell of merged cells, so those come from the XML.
            return {
                s.title: _rows(s, archive.read(s._worksheet_path)) for s in visible[:MAX_SHEETS]
            }
    except UnreadableFileError:
        raise
    except Exception as error:  # a damaged workbook can fail in any part of the library
        raise UnreadableFileError(
            _("The file is damaged, or is not an Excel workbook. Save it again as .xlsx or CSV.")
        ) from error
