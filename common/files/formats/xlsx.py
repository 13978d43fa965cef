"""Excel workbooks (.xlsx).

openpyxl reads the workbook's parts and styles. Its cells give either a formula or its value, lose
hidden rows, and come with every empty one, so the cells are taken from the XML here.
"""

import re
import warnings
from functools import cached_property, lru_cache, partial
from io import BytesIO
from types import SimpleNamespace
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import is_date_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import COMMENTS_NS, SHARED_STRINGS

from common.files.cells import PLAIN, Cell, Hidden, Look, Run, cell_at
from common.files.formats.looks import Style, moment_text
from common.files.formats.xlsx_rows import SheetXml, parse_xml
from common.files.limits import MAX_COLUMNS
from common.files.number_formats import number_text
from common.files.worksheets import Content, Merged, Worksheet

_YES = ("1", "true")
# A program that cannot calculate asks Excel to, and may store 0 for each formula meanwhile.
_TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')
_SURROGATE = re.compile("[\0\ud800-\udfff]")


def _unescaped(text: str) -> str:
    """A line break may be stored as _x000D_."""
    if "_x" not in text:
        return text
    return _SURROGATE.sub("", unescape(text)).replace("\r\n", "\n").replace("\r", "\n")


def _run(element: Element, is_cell_struck: bool) -> Run:
    text = _unescaped(element.findtext("{*}t") or "")
    font = element.find("{*}rPr")
    if font is None:
        return Run(text, is_cell_struck)
    strike = font.find("{*}strike")
    position = font.find("{*}vertAlign")
    return Run(
        text,
        is_struck=strike is not None and strike.get("val", "1") in _YES,
        is_superscript=position is not None and position.get("val") == "superscript",
    )


def _string(element: Element, style: Style) -> tuple[str, Look]:
    """Of a shared or an inline string."""
    if len(element) == 1 and element[0].tag.endswith("}t"):
        return _unescaped(element[0].text or "").strip(), style.of_a_text
    is_struck = style.of_a_text.is_struck
    runs = [Run(_unescaped(element.findtext("{*}t") or ""), is_struck)]
    runs += (_run(each, is_struck) for each in element.findall("{*}r"))
    return style.with_runs([run for run in runs if run.text])


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    return int(column_index_from_string(letters))


def _hidden_columns(elements: list[Element]) -> set[int]:
    hidden: set[int] = set()
    for each in elements:
        if each.get("hidden") in _YES or float(each.get("width", 1)) == 0:
            last = min(int(each.get("max", 0)), MAX_COLUMNS)
            hidden.update(range(max(1, int(each.get("min", 1))), last + 1))
    return hidden


class _Workbook:
    def __init__(self, content: bytes) -> None:
        reader = ExcelReader(BytesIO(content), read_only=True, keep_links=False)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about formatting that it does not keep
            reader.read_manifest()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            self.sheets: list[Any] = list(reader.parser.find_sheets())
        self.reader = reader
        self.archive = reader.archive
        workbook_xml = self.archive.read(reader.parser.workbook_part_name)
        self.is_uncalculated = bool(_TO_BE_CALCULATED.search(workbook_xml))
        self.styles: dict[str | None, Style] = {}

    @cached_property
    def strings(self) -> Element | list[Element]:
        part = self.reader.package.find(SHARED_STRINGS)
        return [] if part is None else parse_xml(self.archive.read(part.PartName[1:]))

    def _style(self, number: str | None) -> Style:
        sheet = SimpleNamespace(parent=self.reader.wb)
        styled = ReadOnlyCell(sheet, 0, 0, None, style_id=int(number or "0"))
        number_format = styled.number_format or ""
        self.styles[number] = Style.of(
            number_format, is_struck=bool(styled.font.strike), is_date=is_date_format(number_format)
        )
        return self.styles[number]

    def _number(self, stored: str, style: Style) -> tuple[str, Look]:
        if not style.is_date:
            return number_text(float(stored), style.number_format), style.of_a_number
        try:
            return moment_text(from_excel(float(stored), self.reader.wb.epoch)), style.of_a_text
        except (OverflowError, ValueError):
            return "#####", style.of_a_text  # as Excel shows it

    def _value(self, stored: str, kind: str | None, style: Style) -> tuple[str, Look]:
        if not stored:
            return "", PLAIN
        if kind is None or kind == "n":
            return self._number(stored, style)
        if kind == "s":
            return _string(self.strings[int(stored)], style)
        if kind == "b":
            return "yes" if stored in _YES else "no", style.of_a_text
        return _unescaped(stored).strip(), style.of_a_text

    def _read(self, element: Element) -> tuple[str, Look]:
        number = element.get("s")
        style = self.styles.get(number) or self._style(number)
        kind = element.get("t")
        stored = ""
        formula = None
        for child in element:
            name = child.tag[-2:]
            if name == "}v":
                stored = child.text or ""
            elif name == "}f":
                formula = f"={child.text or '…'}"
            elif name == "is":
                return _string(child, style)
        if formula is None or stored not in ("", "0"):
            return self._value(stored, kind, style)
        if kind == "str" and not stored:
            return "", PLAIN
        if self.is_uncalculated or not stored:
            return formula, style.of_a_text._replace(formula=formula, is_uncalculated=True)
        text, look = self._value(stored, kind, style)
        return text, look._replace(formula=formula)

    def _line(self, element: Element, number: int, hidden_columns: set[int]) -> list[Cell]:
        is_hidden = element.get("hidden") in _YES or element.get("ht") == "0"
        line = []
        column = 0
        for each in element:
            reference = each.get("r")
            column = _column_number(reference.rstrip("0123456789")) if reference else column + 1
            text, look = self._read(each)
            if not text:
                continue
            if is_hidden or column in hidden_columns:
                look = look._replace(hidden=Hidden.ROW if is_hidden else Hidden.COLUMN)
            line.append(cell_at(number, column, text, look))
        return line

    def _comments(self, path: str) -> dict[str, str]:
        """By address."""
        relations = get_rels_path(path)
        if relations not in self.reader.valid_files:
            return {}
        comments = {}
        for part in get_dependents(self.archive, relations).find(COMMENTS_NS):
            for comment in parse_xml(self.archive.read(part.target)).iterfind(".//{*}comment"):
                texts = (each.text or "" for each in comment.iterfind(".//{*}t"))
                comments[comment.get("ref", "")] = " ".join("".join(texts).split())
        return comments

    def load(self, path: str, most: int) -> Content:
        with self.archive.open(path) as stream:
            xml = SheetXml(stream, most)
        hidden_columns = _hidden_columns(xml.columns())
        lines = []
        number = 0
        for element in xml.rows():
            number = int(element.get("r") or number + 1)
            if line := self._line(element, number, hidden_columns):
                lines.append(line)
        if comments := self._comments(path):
            for cell in (cell for line in lines for cell in line if cell.address in comments):
                cell.look = cell.look._replace(comment=comments[cell.address])
        edges = map(range_boundaries, xml.merged)
        merged = [Merged(top, left, bottom, right) for left, top, right, bottom in edges]
        return Content(lines, merged, xml.row_count, is_whole=xml.row_count <= most)


def worksheets_of(content: bytes) -> list[Worksheet]:
    workbook = _Workbook(content)
    return [
        Worksheet(sheet.name, partial(workbook.load, part.target), is_hidden=is_hidden)
        for sheet, part in workbook.sheets
        for is_hidden in [sheet.state != "visible"]
        if part.Type.endswith("/worksheet")
    ]
