"""Decides what a table's headings alone do not tell, and notes its columns in the ledger."""

from django.utils.translation import gettext_noop as _

from common.files.cells import Cell, Row, cell_at
from common.files.ledger import Reason, Role, Use
from common.files.texts import is_filled
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.cases import settle_cases
from datasheets.exchange.tables.column_doubts import doubt_columns
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.kinds_of_cell import case_in, is_a_case, is_a_value, spots_of
from datasheets.exchange.tables.labels import LineReader
from datasheets.exchange.tables.rivals import settle_rivals
from datasheets.exchange.tables.sections import measured_columns
from datasheets.exchange.tables.slashes import split_slashed_cells
from datasheets.exchange.tables.streams import join_streams
from datasheets.exchange.tables.table import RESULTS, Column, Layout, Table, keys_of
from datasheets.exchange.tables.tags import (
    carry_lone_tags,
    fill_dittos,
    find_the_tags,
    leading_tag,
    spread_centred_tags,
    valve_tag_in,
)
from sizing.keys import CASE_KEYS
from sizing.words import fold

_OF_A_FLOW_TEST = ("time", "vibration")
# What a title block may say for a whole list.
_FROM_A_TITLE = (
    "tag", "service", "fluid", "phase", "atmosphere", "t1", "p1", "density", "specific_gravity",
    "viscosity", "vapour_pressure", "critical_pressure", "molar_mass", "gamma", "z",
)  # fmt: skip


def _is_a_note(row: Row, places: list[int], follows_a_break: bool) -> bool:
    """Words in several cells under a list, such as "1 | Includes a margin" or "Checked | AB"."""
    first = next(filter(None, row))
    if sum(row[place][:1].isdigit() for place in places) > 1:
        return False
    if first.endswith(":") or fold(first) in vocabulary.NOTE_TITLES:
        return True
    has_a_value = any(is_a_value(row[place]) for place in places)
    return follows_a_break and not has_a_value and not any(map(leading_tag, row.filled()[:2]))


def _goes_on_with_a_footer(row: Row, places: list[int]) -> bool:
    """Such as "Flanges | PN 16 | Air supply | 5.5 bar", under a note."""
    is_sparse = sum(is_a_value(row[place]) for place in places) < 2
    first = next(filter(None, row))
    return is_sparse and not (is_a_value(row[places[0]]) or leading_tag(first) or is_a_case(first))


def _set_notes_aside(table: Table) -> None:
    places = [place for place, _heading in measured_columns(table.columns)]
    if not places or table.is_an_export or table.layout is not Layout.LIST:
        return
    body = []
    last = None  # the number of the last row of values
    under_a_footer = False
    for row in table.body:
        follows_a_break = last is not None and row.number > last + 1
        may_be_a_note = row[0].endswith(":") or not row[places[0]][:1].isdigit()
        is_a_note = may_be_a_note and (
            _is_a_note(row, places, follows_a_break)
            or (under_a_footer and _goes_on_with_a_footer(row, places))
        )
        under_a_footer = is_a_note and follows_a_break
        if is_a_note:
            table.ledger.set_aside(row, Reason.TITLE)
            table.notes.append(row)
        else:
            body.append(row)
            last = row.number
    table.body = body


def _add_constant(table: Table, like: Column, heading: Heading, cell: Cell) -> Column:
    return table.add_column(like, heading, [cell] * len(table.body))


def _take_from_the_titles(table: Table) -> None:
    """Such as "Fluid: | Water" above a list that has no column for it."""
    first = table.body[0].number
    last = table.body[-1].number
    titles = [row for row in table.notes if not first <= row.number <= last]
    reader = LineReader(table.reading)
    for line in (line for row in titles for line in reader.lines_in(row, spots_of(row))):
        heading = line.column.heading
        if not (heading and heading.sure and line.values and line.key in _FROM_A_TITLE):
            continue
        cell = line.values[0].cell
        has_tags = line.key in ("tag", "service") and "tag" in keys_of(table.columns)
        is_a_footer = cell.row > last and line.key != "fluid"
        if line.key in keys_of(table.columns) or has_tags or is_a_footer or not is_filled(cell):
            continue
        _add_constant(table, line.column, heading, cell)
        if line.key not in ("tag", "service", "fluid", "atmosphere"):
            why = _("“{text}” stands above the list, and is taken for each of its rows.")
            table.ledger.doubt(cell, why, line.key)


def _take_from_the_names(table: Table, may_name_a_case: bool) -> None:
    """A sheet may be named after its one valve, or after its case."""
    name = table.ledger.worksheet.name
    keys = keys_of(table.columns)
    if "tag" not in keys:
        first = table.body[0].number
        titles = (cell for row in table.notes if row.number < first for cell in row.filled())
        tags = [cell.saying(tag) for cell in titles if (tag := valve_tag_in(cell))]
        tag = tags[-1] if tags else cell_at(0, 0, valve_tag_in(name))
        if tag:
            _add_constant(table, Column(0, "", None), Heading("tag"), tag)
    has_cases = "case" in keys or any(
        column.heading and column.heading.case for column in table.columns
    )
    if may_name_a_case and is_a_case(name) and keys & set(CASE_KEYS) and not has_cases:
        _add_constant(table, Column(0, "", None), Heading("case"), cell_at(0, 0, case_in(name)))


def _why_skipped(column: Column) -> Reason:
    if column.is_corrected:
        return Reason.SKIPPED_BY_HAND
    if column.is_struck:
        return Reason.STRUCK
    if fold(column.text).startswith(RESULTS) or (column.recognised or Heading("")).key == RESULTS:
        return Reason.RESULT
    if not column.text:
        return Reason.NO_HEADING
    return Reason.NOT_NEEDED if column.recognised else Reason.NOT_UNDERSTOOD


def note_columns(table: Table) -> None:
    """The headings, and the cells of the columns that are skipped."""
    ledger = table.ledger
    for column in sorted(table.columns, key=lambda column: column.heading is not None):
        if heading := column.heading:
            use = Use(Role.HEADING, heading.key)
        else:
            use = Use(Role.ASIDE, _why_skipped(column))
            ledger.note_all((row[column.place] for row in table.body), use)
        for cell in column.cells:
            ledger.note(cell, use)


def settle(table: Table, *, may_name_a_case: bool = False) -> None:
    """`may_name_a_case`: the worksheet is one of several, whose names can be those of cases."""
    for column in table.columns:
        if column.heading and column.heading.key in (*_OF_A_FLOW_TEST, RESULTS):
            column.recognised = column.heading
            column.heading = None
    _set_notes_aside(table)
    settle_rivals(table)
    join_streams(table)
    find_the_tags(table)
    if table.layout is Layout.LIST:
        carry_lone_tags(table)
    if not table.is_an_export:
        fill_dittos(table)
    spread_centred_tags(table)
    if table.body:
        if table.layout is Layout.LIST:
            _take_from_the_titles(table)
        _take_from_the_names(table, may_name_a_case)
    settle_cases(table)
    split_slashed_cells(table)
    doubt_columns(table)
    note_columns(table)
