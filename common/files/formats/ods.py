"""OpenDocument spreadsheets (.ods), by odfdo.

Rows and cells that repeat are written once, with a count, and the empty ones are never spelt out.
"""

import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from typing import Any, NamedTuple

from odfdo import Document

from common.files.cells import Cell, Hidden, Look, Run, cell_at
from common.files.formats.looks import Style
from common.files.limits import MAX_COLUMNS
from common.files.number_formats import number_text
from common.files.worksheets import Content, Merged, Worksheet

_NUMBERS = ("float", "percentage", "currency")
_SHOWN_NUMBER = re.compile(
    r"(?P<before>[^0-9]*?)-?(?P<digits>[0-9](?:[0-9.,'\s]*[0-9])?(?:E[-+][0-9]+| ?[0-9]*/[0-9]+)?)"
    r"(?P<after>.*)"
)
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}


class _Font(NamedTuple):
    is_struck: bool = False
    is_superscript: bool = False


def _count(element: Any, name: str) -> int:
    return max(1, int(element.get_attribute_string(f"table:number-{name}") or "1"))


def _is_hidden(element: Any) -> bool:
    return element.get_attribute_string("table:visibility") in ("collapse", "filter")


def _number_format(shown: str) -> str:
    """One that would show what the cell's text does, beside its number."""
    match = _SHOWN_NUMBER.fullmatch(shown.replace('"', "″"))
    if not match:
        return ""
    is_padded = match["digits"].isdigit() and match["digits"].startswith("0")
    digits = "0" * len(match["digits"]) if is_padded else "General"
    before = match["before"] + ("-" if shown[len(match["before"])] == "-" else "")
    return f'"{"" if before == "-" else before}"{digits}"{match["after"]}"'


class _Workbook:
    def __init__(self, content: bytes) -> None:
        self.document = Document(BytesIO(content))
        self.styles = {
            (style.family, style.name): style
            for family in ("table", "table-cell", "text")
            for style in self.document.get_styles(family)
        }
        self.fonts: dict[tuple[str, str | None, _Font], _Font] = {}

    def is_hidden(self, table: Any) -> bool:
        style = self.styles.get(("table", table.style))
        shown = (style.get_properties() or {}).get("table:display") if style else None
        return shown == "false"

    def _font(self, family: str, name: str | None, around: _Font) -> _Font:
        """That of the style, where it says anything, and else that of the text `around`."""
        key = (family, name, around)
        if key not in self.fonts:
            self.fonts[key] = font = around
            if name and (style := self.styles.get((family, name))):
                font = self._font(family, style.parent_style, around)
                own = style.get_properties("text") or {}
                strike = own.get("style:text-line-through-style")
                if strike := strike or own.get("style:text-line-through-type"):
                    font = font._replace(is_struck=strike != "none")
                if position := own.get("style:text-position"):
                    is_level_or_low = str(position).startswith(("sub", "-", "0"))
                    font = font._replace(is_superscript=not is_level_or_low)
            self.fonts[key] = font
        return self.fonts[key]

    def _runs(self, element: Any, font: _Font) -> Iterator[Run]:
        yield Run(_SPACES.get(element.tag) or element.text or "", *font)
        for child in element.children:
            name = child.get_attribute_string("text:style-name")
            yield from self._runs(child, self._font("text", name, font))
            yield Run(child.tail or "", *font)

    def read(self, cell: Any, column_style: str | None) -> tuple[str, Look]:
        name = cell.get_attribute_string("table:style-name") or column_style
        font = self._font("table-cell", name, _Font())._replace(is_superscript=False)
        runs = []
        for child in cell.children:
            if child.tag == "text:p":
                runs += [*self._runs(child, font), Run("\n")]
        kind = cell.get_attribute_string("office:value-type")
        style = Style.of("", is_struck=font.is_struck)
        text, look = style.with_runs([run for run in runs if run.text])
        if kind in _NUMBERS:
            number_format = "0%" if kind == "percentage" else _number_format(text)
            value = float(cell.get_attribute_string("office:value"))
            look = Style.of(number_format, is_struck=font.is_struck).of_a_number
            return number_text(value, number_format), look
        if kind == "date":
            return cell.get_attribute_string("office:date-value").removesuffix("T00:00:00"), look
        formula = cell.get_attribute_string("table:formula")
        if formula and not kind and not runs:
            formula = "=" + formula.partition("=")[2]
            return formula, Look(formula=formula, is_uncalculated=True)
        return text, look

    def load(self, table: Any, most: int) -> Content:
        sheet = _Sheet(self, table, most)
        return Content(sheet.lines, sheet.merged, sheet.row_count, sheet.row_count <= most)


class _Sheet:
    """Walks one table. `most` filled rows are kept, and the others only counted."""

    def __init__(self, workbook: _Workbook, table: Any, most: int) -> None:
        self.workbook = workbook
        self.lines: list[list[Cell]] = []
        self.merged: list[Merged] = []
        self.row_count = 0
        self.columns: list[Any] = []  # the element of each
        for column in table.get_elements(".//table:table-column"):
            room = MAX_COLUMNS - len(self.columns)
            self.columns += [column] * min(room, _count(column, "columns-repeated"))
        number = 1
        for row in table.get_elements(".//table:table-row"):
            repeats = _count(row, "rows-repeated")
            if len(self.lines) >= most:
                self.row_count += repeats * bool(row.xpath("*/text:p[normalize-space()]"))
            elif line := self._line(row, number):
                self.row_count += repeats
                for offset in range(min(repeats, most - len(self.lines))):
                    self.lines.append([cell_at(c.row + offset, c.column, c, c.look) for c in line])
            number += repeats

    def _line(self, row: Any, number: int) -> list[Cell]:
        line: list[Cell] = []
        place = 1
        for element in row.children:
            repeats = _count(element, "columns-repeated")
            is_filled = element.children or element.get_attribute_string("table:formula")
            if element.tag == "table:table-cell" and (is_filled or element.type):
                room = max(1, MAX_COLUMNS + 2 - place)
                places = range(place, place + min(repeats, room))
                line += filter(None, (self._cell(element, row, number, at) for at in places))
            place += repeats
        return line

    def _cell(self, element: Any, row: Any, number: int, place: int) -> Cell:
        column = self.columns[place - 1] if place <= len(self.columns) else None
        usual = row.get_attribute_string("table:default-cell-style-name")
        if column is not None and not usual:
            usual = column.get_attribute_string("table:default-cell-style-name")
        text, look = self.workbook.read(element, usual)
        if _is_hidden(row) or (column is not None and _is_hidden(column)):
            look = look._replace(hidden=Hidden.ROW if _is_hidden(row) else Hidden.COLUMN)
        if said := element.xpath("office:annotation/text:p//text()"):
            look = look._replace(comment=" ".join(" ".join(said).split()))
        height, width = _count(element, "rows-spanned"), _count(element, "columns-spanned")
        if height * width > 1:
            self.merged.append(Merged(number, place, number + height - 1, place + width - 1))
        return cell_at(number, place, text, look)


def worksheets_of(content: bytes) -> list[Worksheet]:
    workbook = _Workbook(content)
    return [
        Worksheet(
            table.name or "", partial(workbook.load, table), is_hidden=workbook.is_hidden(table)
        )
        for table in workbook.document.body.get_elements("table:table")
    ]
