"""Excel workbooks (.xlsx), read as rows of text."""

import re
import warnings
import zipfile
from datetime import date, datetime, time
from io import BytesIO
from typing import Any, cast

from django.utils.translation import gettext as _

from common.files.decimals import Exact
from common.files.errors import UnreadableFileError
from common.files.text import MAX_COLUMNS, MAX_ROWS, check_extent

MAX_UNPACKED = 250 * 2**20
MAX_WORKSHEETS = 500
_MAX_MERGED_CELLS = 20 * MAX_ROWS  # of one worksheet; merged ranges beyond them are not filled
_FORMAT_LITERAL = re.compile(r'"[^"]*"|\\.')  # in a number format, where a % scales nothing
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_VALUE_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>")


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, datetime | date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return str(value)
    if "%" in _FORMAT_LITERAL.sub("", cell.number_format or ""):
        return Exact(f"{100 * value:.15g} %")
    return Exact(f"{value:.15g}")  # the digits that Excel itself keeps


def _unmerged_rows(worksheet: Any) -> list[list[str]]:
    """Each ends at its last value, and the last of them has one."""
    worksheet.reset_dimensions()  # some programs write a wrong one
    rows: list[list[str]] = []
    for number, cells in enumerate(worksheet.iter_rows(), 1):
        row = [_text(cell) for cell in cells]
        while row and not row[-1]:
            row.pop()
        if row:
            check_extent(number, len(row))
            while len(rows) < number - 1:
                rows.append([])
            rows.append(row)
    return rows


def _value_at(rows: list[list[str]], row_number: int, column_number: int) -> str:
    """Both count from 1."""
    if not 0 < row_number <= len(rows):
        return ""
    row = rows[row_number - 1]
    return row[column_number - 1] if column_number <= len(row) else ""


def _fill_merged_cells(rows: list[list[str]], xml: bytes) -> None:
    """A read-only worksheet does not tell of merged cells, so they come from its XML."""
    from openpyxl.utils import range_boundaries  # noqa: PLC0415

    filled = 0
    for reference in _MERGED.findall(xml):
        # The pattern admits no open range, such as A:C, so all four are known.
        edges = cast("tuple[int, int, int, int]", range_boundaries(reference.decode()))
        left, top, right, bottom = edges
        value = _value_at(rows, top, left)
        if not value or filled >= _MAX_MERGED_CELLS:
            continue
        right = min(right, MAX_COLUMNS)
        width = right - left + 1
        for row in rows[top - 1 : bottom]:
            row.extend([""] * (right - len(row)))
            row[left - 1 : right] = [value] * width
            filled += width


def _rows(worksheet: Any, archive: zipfile.ZipFile) -> list[list[str]]:
    xml = archive.read(worksheet._worksheet_path)
    # At once, not after minutes of parsing.
    check_extent(rows=len(_VALUE_ROW.findall(xml)), columns=0)
    rows = _unmerged_rows(worksheet)
    _fill_merged_cells(rows, xml)
    return rows


def _check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise UnreadableFileError(
            _("The workbook unpacks to more than %(limit)s MB. Save the sheet alone, or as CSV.")
            % {"limit": MAX_UNPACKED // 2**20}
        )


def _check_worksheets(count: int) -> None:
    if count > MAX_WORKSHEETS:
        raise UnreadableFileError(
            _("The workbook has more than %(limit)s sheets. Split it.") % {"limit": MAX_WORKSHEETS}
        )


def read_workbook(content: bytes) -> dict[str, list[list[str]]]:
    """The visible worksheets by name. A merged cell's value stands in each of its cells."""
    from openpyxl import load_workbook  # noqa: PLC0415 - slow to import, and most files are text

    try:
        with zipfile.ZipFile(BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about formatting that it does not keep
            _check_unpacked_size(archive)
            workbook = load_workbook(
                BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            visible = [each for each in workbook.worksheets if each.sheet_state == "visible"]
            _check_worksheets(len(visible))
            return {each.title: _rows(each, archive) for each in visible}
    except UnreadableFileError:
        raise
    except Exception as error:  # a damaged workbook can fail in any part of the library
        raise UnreadableFileError(
            _("The file is damaged, or is not an Excel workbook. Save it again as .xlsx or CSV.")
        ) from error
