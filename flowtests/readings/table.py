"""Finds the table of readings in a test's file, and keeps the columns that are used."""

import re

from django.utils.translation import gettext as _

from catalog.exchange.headings import TRAVEL_NAMES
from common.files import decimals
from common.files.cells import is_exact
from common.files.errors import UnreadableFileError
from common.files.ledger import Ledger, Reason, Role, Use
from common.files.reading import read_worksheets, without_collecting
from common.files.seen import as_a_number_is_seen, doubt_hidden_rows
from common.files.texts import is_filled, with_unit
from datasheets.exchange.tables.listed import find_headings, list_tables, other_headings
from datasheets.exchange.tables.rivals import settle_rivals
from datasheets.exchange.tables.settling import note_columns
from datasheets.exchange.tables.table import Reading, Table, keys_of, of_values
from datasheets.exchange.tables.tags import fill_dittos
from sizing.numbers import decimal_marks
from sizing.units import Kind, find_unit
from sizing.words import fold

_OF_THE_LIQUID = ("fluid", "t1", "density", "specific_gravity", "vapour_pressure", "viscosity")
_KEYS = ("travel", "time", "vibration", "atmosphere", "p1", "p2", "dp", "flow", *_OF_THE_LIQUID)
_TRAVELS = f"{TRAVEL_NAMES}, position, valve position, valve angle, posizione, posizione valvola"
_NAMES = {fold(key): key for key in _KEYS} | {fold(name): "travel" for name in _TRAVELS.split(",")}


def _tables_of_readings(ledger: Ledger) -> list[Table]:
    reading = Reading(_NAMES)
    is_hidden = ledger.worksheet.is_hidden
    headings = None if is_hidden else find_headings(ledger.worksheet.rows, reading)
    keys = keys_of(headings.columns) if headings else set()
    tables = []
    if headings and keys >= {"p1", "flow"} and keys & {"dp", "p2"}:
        tables = [table for table in list_tables(ledger, reading, headings) if table.body]
        ledger.set_aside(ledger.worksheet.strays, Reason.STRAY)
    if not tables:
        ledger.set_aside_for = Reason.HIDDEN_SHEET if is_hidden else Reason.OTHER_SHEET
    return tables


@without_collecting()
def find_readings(content: bytes) -> tuple[Table, list[Ledger]]:
    """The file's one table of readings, and the ledger of each worksheet.

    Raises `UnreadableFileError` for no table, or several.
    """
    ledgers = [Ledger(worksheet) for worksheet in read_worksheets(content)]
    tables = [table for ledger in ledgers for table in _tables_of_readings(ledger)]
    if not tables:
        raise UnreadableFileError(
            _("No readings were found. Name the columns p1, dp and flow, each with its unit.")
        )
    table, *others = tables
    for other in others:
        if other.ledger is table.ledger:
            raise other_headings(other.body[0].number - 1)
        if other.body != table.body:
            text = _(
                "More than one sheet holds readings: %(names)s. Put them on one sheet, with a"
                " column of travel, or upload each by itself."
            )
            names = dict.fromkeys(each.ledger.worksheet.name for each in tables)
            raise UnreadableFileError(text % {"names": ", ".join(names)})
        other.ledger.set_aside_for = Reason.SUPERSEDED
    settle_rivals(table)
    _keep_what_is_used(table)
    fill_dittos(table)
    note_columns(table)
    _take_cells_as_seen(table)
    _spread_the_first_row(table)
    return table, ledgers


def _take_cells_as_seen(table: Table) -> None:
    """Leaves each as text that `Columns` can read, and notes it in the ledger."""
    ledger = table.ledger
    for column, heading in of_values(table.columns):
        use = Use(Role.VALUE, heading.key)
        for row in table.body:
            if cell := row[column.place]:
                ledger.note(cell, use)
                row[column.place] = as_a_number_is_seen(cell, ledger)
    doubt_hidden_rows(table.body, ledger)


def _keep_what_is_used(table: Table) -> None:
    """Of two columns for one value, the first. The rest are named as skipped."""
    wanted = set(_KEYS)
    for column in table.columns:
        if heading := column.heading:
            is_unknown = heading.key == "atmosphere" and not find_unit(heading.unit, Kind.PRESSURE)
            if heading.key in wanted and not (heading.holds_units or is_unknown):
                wanted.remove(heading.key)
            else:
                column.heading = None


def _spread_the_first_row(table: Table) -> None:
    """What is said of the liquid on the first row alone holds for the whole test."""
    first, *rest = table.body
    for place in map(table.place_of, _OF_THE_LIQUID):
        if place is not None and not any(row[place] for row in rest):
            for row in rest:
                row[place] = first[place]


def travel_unit(table: Table) -> str:
    """One of %, ° and mm, by the travel's heading and first cell; empty if they name none."""
    place = table.place_of("travel")
    if place is None:
        return ""
    first_row = table.body[0]
    words = f"{table.columns[place].text} {first_row[place]}"
    if re.search("°|º|deg|grad", words, re.I):
        return "°"
    if "%" in words:
        return "%"
    if re.search("ang[ol]|rotation", words, re.I):
        return "°"
    return "mm" if re.search(r"mm|\bin\b", words) else ""


def first_barometer(table: Table) -> str:
    """The first atmospheric pressure in the file, if any. It changes little during a test."""
    for column, heading in of_values(table.columns):
        if heading.key == "atmosphere":
            row = next((row for row in table.body if is_filled(row[column.place])), None)
            if row:
                marks = decimal_marks(c for c in row if not is_exact(c))
                return with_unit(decimals.settled(row[column.place], marks, set()), heading.unit)
    return ""
