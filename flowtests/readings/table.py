"""Finds the table of readings in a test's file, and keeps the columns that are used."""

import re

from django.utils.translation import gettext as _

from catalog.exchange.headings import TRAVEL_NAMES
from common.files import decimals
from common.files.cells import is_filled, with_unit
from common.files.errors import UnreadableFileError
from common.files.reading import read_tables
from datasheets.exchange.tables.layout import Reading, Table, of_values
from sizing.numbers import decimal_marks
from sizing.units import Kind, find_unit
from sizing.words import fold

_OF_THE_LIQUID = ("fluid", "t1", "density", "specific_gravity", "vapour_pressure", "viscosity")
_KEYS = ("travel", "time", "vibration", "atmosphere", "p1", "p2", "dp", "flow", *_OF_THE_LIQUID)
_TRAVELS = f"{TRAVEL_NAMES}, position, valve position, valve angle, posizione, posizione valvola"
_NAMES = {fold(key): key for key in _KEYS} | {fold(name): "travel" for name in _TRAVELS.split(",")}


def _holds_readings(table: Table) -> bool:
    keys = {heading.key for _column, heading in of_values(table.columns)}
    return bool(keys >= {"p1", "flow"} and keys & {"dp", "p2"} and table.body)


def find_readings(content: bytes) -> tuple[Table, list[str]]:
    """The file's one table of readings, and the names of the worksheets that hold something else.

    Raises `UnreadableFileError` for no table, or several.
    """
    worksheets = read_tables(content)
    tables = {name: Table(rows, Reading(_NAMES)) for name, rows in worksheets.items()}
    found = {name: table for name, table in tables.items() if _holds_readings(table)}
    table = next(iter(found.values()), None)
    if table and any(other.body != table.body for other in found.values()):
        text = _(
            "More than one sheet holds readings: %(names)s. Put them on one sheet, with a column"
            " of travel, or upload each by itself."
        )
        raise UnreadableFileError(text % {"names": ", ".join(found)})
    if table:
        table.drop_later_headings()
    if table is None or not table.body:
        raise UnreadableFileError(
            _("No readings were found. Name the columns p1, dp and flow, each with its unit.")
        )
    _keep_what_is_used(table)
    _spread_the_first_row(table)
    filled = [name for name, rows in worksheets.items() if any(map(any, rows))]
    return table, [name for name in filled if name not in found]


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
    first, *rest = (row for _number, row in table.body)
    for place in map(table.place_of, _OF_THE_LIQUID):
        if place is not None and not any(row[place] for row in rest):
            for row in rest:
                row[place] = first[place]


def travel_unit(table: Table) -> str:
    """One of %, ° and mm, by the travel's heading and first cell; empty if they name none."""
    place = table.place_of("travel")
    if place is None:
        return ""
    _number, first_row = table.body[0]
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
            row = next((row for _number, row in table.body if is_filled(row[column.place])), None)
            if row:
                marks = decimal_marks(c for c in row if not isinstance(c, decimals.Exact))
                return with_unit(decimals.settled(row[column.place], marks, set()), heading.unit)
    return ""
