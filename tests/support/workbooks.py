"""Workbooks as people save them, in each format."""

from dataclasses import dataclass
from io import BytesIO

import xlsxwriter
import xlwt
from odfdo import Cell, Document, Element, Row, Style, Table

from common.files.reading import read_worksheets
from datasheets.exchange.lists import read_list
from sizing.messages import Formatter

HEADINGS = ["Tag", "Fluid", "Flow (m3/h)", "P1 (barg)", "P2 (barg)", "Temp (°C)"]


def valve(tag="FV-1", flow=40, fluid="Water", p1=4):
    return [tag, fluid, flow, p1, 2.5, 30]


@dataclass
class Shown:
    """A value with more to it than its text."""

    value: object
    number_format: str = "General"
    struck: bool = False
    raised: str = ""  # after the value
    old: str = ""  # struck out, before the value
    comment: str = ""


def _shown(value):
    return value if isinstance(value, Shown) else Shown(value)


def _cells(rows):
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if value not in (None, ""):
                yield row, column, _shown(value)


def _runs(cell):
    runs = [(cell.old, "struck"), (str(cell.value), ""), (cell.raised, "raised")]
    return [run for run in runs if run[0]] if cell.old or cell.raised else []


def _write_xlsx(book, sheet, rows):
    fonts = {"": {}, "struck": {"font_strikeout": True}, "raised": {"font_script": 1}}
    for row, column, cell in _cells(rows):
        style = {"num_format": cell.number_format, "font_strikeout": cell.struck}
        if runs := _runs(cell):
            parts = (part for text, font in runs for part in (book.add_format(fonts[font]), text))
            sheet.write_rich_string(row, column, *parts)
        else:
            is_plain = cell.number_format == "General" and not cell.struck
            sheet.write(row, column, cell.value, None if is_plain else book.add_format(style))
        if cell.comment:
            sheet.write_comment(row, column, cell.comment)


def xlsx(sheets, hidden_rows=(), hidden_columns=(), merged=(), hidden_sheets=(), more=None):
    """`sheets` are rows, or rows by name. Rows, columns and ranges count from 0, on the first."""
    output = BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for number, (name, rows) in enumerate(_named(sheets).items()):
            sheet = book.add_worksheet(name)
            if name in hidden_sheets:
                sheet.hide()
            if number == 0:
                for each in merged:
                    sheet.merge_range(*each, "")
                for row in hidden_rows:
                    sheet.set_row(row, options={"hidden": True})
                for column in hidden_columns:
                    sheet.set_column(column, column, options={"hidden": True})
                if more:
                    more(book, sheet)
            _write_xlsx(book, sheet, rows)
    return output.getvalue()


def _named(sheets):
    return sheets if isinstance(sheets, dict) else {"List": sheets}


def xls(sheets, hidden_rows=(), hidden_columns=(), merged=()):
    book = xlwt.Workbook()
    fonts = {"": "", "struck": "struck_out on", "raised": "escapement superscript"}
    for name, rows in _named(sheets).items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, left, bottom, right in merged:
            sheet.merge(top, bottom, left, right)
        for row, column, cell in _cells(rows):
            if runs := _runs(cell):
                parts = [(text, xlwt.easyfont(fonts[font])) for text, font in runs]
                sheet.write_rich_text(row, column, parts)
            else:
                style = xlwt.easyxf("font: struck_out on" * cell.struck, cell.number_format)
                sheet.write(row, column, cell.value, style)
        for row in hidden_rows:
            sheet.row(row).hidden = True
        for column in hidden_columns:
            sheet.col(column).hidden = True
    output = BytesIO()
    book.save(output)
    return output.getvalue()


_ODS_FONTS = {
    "struck": {"style:text-line-through-style": "solid"},
    "raised": {"style:text-position": "super 58%"},
}


def _ods_cell(cell):
    if runs := _runs(cell):
        spans = "".join(
            f'<text:span text:style-name="{font or "plain"}">{text}</text:span>'
            for text, font in runs
        )
        return Element.from_tag(
            f'<table:table-cell office:value-type="string"><text:p>{spans}</text:p></table:table-cell>'
        )
    text = None
    if cell.number_format != "General":  # this format stores what is shown
        before, zeros, after = cell.number_format.replace('"', "").partition(
            "0" * cell.number_format.count("0")
        )
        text = f"{before}{cell.value:0{len(zeros)}}{after}"
    return Cell(cell.value, text=text, style="struck" if cell.struck else None)


def ods(sheets, hidden_rows=(), hidden_columns=(), merged=()):
    document = Document("spreadsheet")
    document.body.clear()
    for family, name in (("text", "struck"), ("text", "raised"), ("table-cell", "struck")):
        style = Style(family, name=name)
        style.set_properties(_ODS_FONTS[name], area="text")
        document.insert_style(style, automatic=True)
    for name, rows in _named(sheets).items():
        table = Table(name)
        for values in rows:
            row = Row()
            for value in values:
                row.append_cell(Cell() if value in (None, "") else _ods_cell(_shown(value)))
            table.append_row(row)
        for top, left, bottom, right in merged:
            table.set_span((left, top, right, bottom))
        for kind, places in (("row", hidden_rows), ("column", hidden_columns)):
            for place in places:
                element = getattr(table, f"get_{kind}")(place)
                element.repeated = None
                element.set_attribute("table:visibility", "collapse")
                getattr(table, f"set_{kind}")(place, element)
        document.body.append(table)
    output = BytesIO()
    document.save(output)
    return output.getvalue()


FORMATS = [xlsx, xls, ods]


def whole(content):
    """The list that is read from it, whose ledger must leave no cell over."""
    found = read_list(content.encode() if isinstance(content, str) else content)
    assert left_over(found.ledgers) == []
    return found


def left_over(ledgers):
    return [ledger.name_of(cell) for ledger in ledgers for cell in ledger.left_over()]


def values(found, *keys):
    return "; ".join(" ".join(record.get(key, "?") for key in keys) for record in found.records)


def doubts(found):
    """Each as its cell, and the tags that rest on it."""
    return [" ".join([doubt.message.params["cell"], *tags]) for doubt, tags in found.doubts()]


def said(found):
    return " ".join(Formatter().say(doubt.message) for doubt, _tags in found.doubts())


def cells(content):
    return [list(map(str, row)) for row in read_worksheets(content)[0].rows]
