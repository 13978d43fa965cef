"""Doubts about whole columns: one that is guessed at, hidden, or skipped though it could matter."""

from collections.abc import Iterator

from django.utils.translation import gettext_noop as _

from common.files.cells import Cell
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.headings import Heading, unit_within, unknown_words, words_of
from datasheets.exchange.tables.kinds_of_cell import is_a_case, is_a_value
from datasheets.exchange.tables.table import FLOWS, RESULTS, Column, Layout, Table, keys_of
from datasheets.exchange.tables.tags import leading_tag
from sizing.keys import CASE_KEYS, KEYS
from sizing.messages import Param, Term
from sizing.units import Kind

_WORKED_OUT = ("kv", "cv", "travel", "case", "case_role")
# What a Kv rests on.
SIZING_KEYS = frozenset({
    *CASE_KEYS, "fluid", "phase", "atmosphere", "pipe_in", "pipe_out", "valve_size", "fl", "xt",
}) - set(_WORKED_OUT)  # fmt: skip
# By a kind of unit, the keys of which a list needs one, or else has what is looked up or assumed.
_NEEDED = {
    Kind.VISCOSITY: {"viscosity"},
    Kind.DENSITY: {"density", "specific_gravity", "api_gravity", "gas_density", "molar_mass"},
    Kind.TEMPERATURE: {"t1"},
    Kind.PRESSURE: {"vapour_pressure"},
}
# By a concept in a heading that is not understood, the key that it may be meant for.
_TELLS_OF = {
    "viscosity": "viscosity", "z": "z", "gamma": "gamma", "fraction": "gas_fraction",
    "glycol": "glycol", "altitude": "atmosphere",
}  # fmt: skip
_ROWS_SEARCHED = 200
_COLUMNS_SEARCHED = 2


def _first_number(table: Table, column: Column) -> Cell | None:
    cells = (row[column.place] for row in table.body[:_ROWS_SEARCHED])
    return next((cell for cell in cells if cell[:1].isdigit()), None)


def _doubt(table: Table, column: Column, why: str, key: str | None, **params: Param) -> None:
    cell = max(column.cells, key=len, default=None) or _first_number(table, column)
    if cell:
        column.doubts.append(
            table.ledger.doubt(cell.saying(column.text or cell), why, key, **params)
        )


def _doubt_one_that_is_read(table: Table, column: Column, heading: Heading) -> None:
    key = heading.key
    if key not in SIZING_KEYS or heading.holds_units or column.is_corrected:
        return
    meaning = Term(KEYS[key].label)
    if column.is_hidden:
        _doubt(table, column, _("“{text}” is hidden, and is read all the same."), key)
    if heading.sure:
        return
    has_lost_its_case = bool(column.recognised and column.recognised.case and not heading.case)
    if has_lost_its_case and column.recognised and column.recognised.case != "normal":
        _doubt(
            table,
            column,
            _("“{text}” is the only one of its kind, and is used for every case."),
            key,
        )
    elif unknown_words(column.text) or set(words_of(column.text)) & vocabulary.STANDARD:
        why = _("“{text}” is only partly understood, and is taken as: {meaning}.")
        _doubt(table, column, why, key, meaning=meaning)


def _could_matter(table: Table, column: Column, keys: set[str]) -> bool:
    """Of a column of numbers that is skipped."""
    if known := column.recognised:
        is_lacking = known.key in SIZING_KEYS and not keys & {
            known.key,
            *_NEEDED.get(KEYS[known.key].kind or Kind.AREA, ()),
        }
        return known.key == "flow" or is_lacking
    if not column.text:  # a heading may be meant for the columns beside it
        beside = table.columns[max(0, column.place - 1) : column.place + 2]
        return table.layout is Layout.LIST and bool(keys_of(beside) & FLOWS)
    words = set(words_of(column.text))
    concepts = vocabulary.concepts_of(words)
    if words & vocabulary.FOREIGN or concepts & {"design", "out", "required", "rated", "shutoff"}:
        return False
    unit = unit_within(column.text)
    if "flow" in concepts and not unit:
        return not concepts & {"kv", "cv"}
    if unit and unit.kind is Kind.FLOW:
        return not concepts & {"kv", "cv"}
    is_lacking = bool(unit and unit.kind in _NEEDED and not keys & _NEEDED[unit.kind])
    if unit and unit.kind is Kind.PRESSURE and "pressure" in concepts:
        return is_lacking and "vapour" in concepts
    return is_lacking or any(key not in keys for key in map(_TELLS_OF.get, concepts) if key)


def _may_be_tags(table: Table) -> Iterator[Cell]:
    """Names that are no cases that we know, and texts that were not understood."""
    rows = table.body[:_ROWS_SEARCHED]
    place = table.place_of("case")
    if table.layout is Layout.FORM and place is not None:
        yield from (row[place] for row in rows if row[place].row and not is_a_case(row[place]))
    is_a_form = table.layout is Layout.FORM
    for column in table.columns if is_a_form else table.columns[:_COLUMNS_SEARCHED]:
        if not (column.recognised or column.is_corrected or column.text.startswith(RESULTS)):
            cells = [row[column.place] for row in rows if row[column.place].row]
            names = [cell for cell in cells if cell and not is_a_value(cell)]
            if is_a_form:
                yield from filter(leading_tag, names)
            elif len(set(names)) > 1:
                yield names[0]


def _doubt_a_lack_of_tags(table: Table) -> None:
    if table.place_of("tag") is None and (cell := next(_may_be_tags(table), None)):
        why = _("No tag was found, and “{text}” may be one.")
        table.doubts.append(table.ledger.doubt(cell, why))


def doubt_columns(table: Table) -> None:
    _doubt_a_lack_of_tags(table)
    keys = keys_of(table.columns)
    for column in table.columns:
        if column.heading:
            _doubt_one_that_is_read(table, column, column.heading)
        elif column.is_corrected or column.is_redundant or column.text.startswith(RESULTS):
            continue
        elif _first_number(table, column) and _could_matter(table, column, keys):
            why = _("“{text}” is not read, though it may be another case, or change the Kv.")
            _doubt(table, column, why, None)
