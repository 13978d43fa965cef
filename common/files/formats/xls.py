"""Workbooks of Excel 97 to 2003 (.xls), by xlrd. Of a formula it gives the value only."""

from functools import partial
from io import StringIO
from itertools import pairwise
from typing import Any

import xlrd
from django.utils.translation import gettext as _

from common.files.cells import Cell, Hidden, Look, Run, cell_at
from common.files.errors import UnreadableFileError
from common.files.formats.looks import Style, moment_text
from common.files.number_formats import number_text
from common.files.worksheets import Content, Merged, Worksheet

_SUPERSCRIPT = 1  # a font's escapement
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # an .xlsx with a password is such a file too


class _Workbook:
    def __init__(self, content: bytes) -> None:
        self.book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
        self.styles: list[Style] = [
            Style.of(
                self._number_format(each.format_key),
                is_struck=bool(self.book.font_list[each.font_index].struck_out),
            )
            for each in self.book.xf_list
        ]

    def _number_format(self, key: int) -> str:
        known = self.book.format_map.get(key)
        return (known.format_str or "") if known and known.type != xlrd.formatting.FDT else ""

    def _runs(self, text: str, starts: list[tuple[int, int]], style: Style) -> list[Run]:
        """`starts` are each run's offset and font. The text before the first has the cell's."""
        runs = [Run(text[: starts[0][0]], style.of_a_text.is_struck)]
        for (start, number), (end, _next) in pairwise([*starts, (len(text), 0)]):
            font = self.book.font_list[number]
            runs.append(
                Run(text[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT)
            )
        return [run for run in runs if run.text]

    def _read(self, sheet: Any, row: int, column: int) -> tuple[str, Look]:
        cell = sheet.cell(row, column)
        style: Style = self.styles[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return number_text(cell.value, style.number_format), style.of_a_number
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, self.book.datemode)
            return moment_text(moment), style.of_a_text
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "yes" if cell.value else "no", style.of_a_text
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A"), style.of_a_text
        if starts := sheet.rich_text_runlist_map.get((row, column)):
            return style.with_runs(self._runs(cell.value, starts, style))
        return str(cell.value).strip(), style.of_a_text

    def _line(self, sheet: Any, row: int) -> list[Cell]:
        is_hidden = row in sheet.rowinfo_map and sheet.rowinfo_map[row].hidden
        line = []
        for column, value in enumerate(sheet.row_values(row)):
            if value == "":
                continue
            text, look = self._read(sheet, row, column)
            if is_hidden or (column in sheet.colinfo_map and sheet.colinfo_map[column].hidden):
                look = look._replace(hidden=Hidden.ROW if is_hidden else Hidden.COLUMN)
            if note := sheet.cell_note_map.get((row, column)):
                look = look._replace(comment=" ".join(note.text.split()))
            if text:
                line.append(cell_at(row + 1, column + 1, text, look))
        return line

    def load(self, sheet: Any, most: int) -> Content:
        filled = [row for row in range(sheet.nrows) if set(sheet.row_values(row)) - {""}]
        lines = [line for row in filled[:most] if (line := self._line(sheet, row))]
        merged = [
            Merged(top + 1, left + 1, bottom, right)
            for top, bottom, left, right in sheet.merged_cells
        ]
        return Content(lines, merged, len(filled), is_whole=len(filled) <= most)


def worksheets_of(content: bytes) -> list[Worksheet]:
    try:
        workbook = _Workbook(content)
    except xlrd.XLRDError as error:
        if _ENCRYPTED not in content and "encrypted" not in str(error):
            raise
        text = _("The workbook has a password. Save it without one, or as CSV.")
        raise UnreadableFileError(text) from error
    return [
        Worksheet(sheet.name, partial(workbook.load, sheet), is_hidden=bool(sheet.visibility))
        for sheet in workbook.book.sheets()
    ]
