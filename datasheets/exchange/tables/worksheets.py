"""Which worksheets of a file hold valves, and in which layout."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.utils.translation import gettext_noop as _

from common.files.cells import Rows
from common.files.errors import UnreadableFileError
from common.files.ledger import Ledger, Reason
from common.files.limits import MAX_ROWS
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.across import across_tables, runs_across
from datasheets.exchange.tables.forms import form_tables, read_page
from datasheets.exchange.tables.headings import words_of
from datasheets.exchange.tables.listed import (
    SEARCHED_ROWS,
    Headings,
    columns_under,
    find_headings,
    list_tables,
)
from datasheets.exchange.tables.reshaping import has_a_value_to_a_row, pivoted, side_by_side
from datasheets.exchange.tables.table import FLOWS, Layout, Reading, Table, is_a_process, keys_of
from datasheets.exchange.tables.tags import stand_ins, valve_tag_in
from sizing.keys import CASE_KEYS

# A worksheet without process data that scores no more than this share of the best is an index.
_SHARE_OF_BEST = 0.6
_MOST_LABELS = 2000  # different texts; a worksheet with more is no form


@dataclass(slots=True)
class Sighting:
    """What the first rows of a worksheet show."""

    ledger: Ledger
    layout: Layout
    headings: Headings | None = None  # of a list

    @property
    def keys(self) -> set[str]:
        return keys_of(self.headings.columns) if self.headings else set()

    @property
    def has_process_data(self) -> bool:
        if not self.headings or has_a_value_to_a_row(self.headings.columns):
            return True
        return is_a_process(self.keys)

    @property
    def has_tags(self) -> bool:
        if not self.headings or "tag" in self.keys or stand_ins(self.headings.columns):
            return True
        worksheet = self.ledger.worksheet
        first_cells = (
            cell for row in worksheet.rows[: self.headings.rows.stop + 1] for cell in row
        )
        return any(map(valve_tag_in, (worksheet.name, *first_cells)))

    def tables(self, reading: Reading) -> list[Table]:
        if self.headings:
            tables = list_tables(self.ledger, reading, self.headings)
            return [each for table in tables for each in side_by_side(pivoted(table))]
        if self.layout is Layout.ACROSS:
            return across_tables(self.ledger, reading)
        page = read_page(self.ledger.worksheet.read_on(), reading)
        return list(form_tables(self.ledger, reading, page))


def _has_flows_under(headings: Headings, rows: Rows) -> bool:
    places = [each.place for each in headings.columns if each.heading and each.heading.key in FLOWS]
    below = rows[headings.rows.stop :]
    return any(row.at(place)[:1].isdigit() for row in below for place in places)


def sight(ledger: Ledger, reading: Reading) -> Sighting | None:
    rows = ledger.worksheet.rows
    headings = find_headings(rows, reading)
    is_a_list = bool(headings and is_a_process(keys_of(headings.columns)))
    if headings and is_a_list and _has_flows_under(headings, rows):
        return Sighting(ledger, Layout.LIST, headings)
    for at, row in enumerate(rows[:SEARCHED_ROWS] if headings else ()):
        columns = columns_under([row], reading) if len(row) > 2 else []
        if "tag" in keys_of(columns) and has_a_value_to_a_row(columns):
            return Sighting(ledger, Layout.LIST, Headings(slice(at, at + 1), columns, 0))
    texts = {cell for row in rows for cell in row if cell[:1].isalpha()}
    if rows and len(texts) <= _MOST_LABELS:
        if runs_across(rows, reading):
            return Sighting(ledger, Layout.ACROSS)
        if read_page(rows, reading).is_a_form:
            return Sighting(ledger, Layout.FORM)
    return Sighting(ledger, Layout.LIST, headings) if headings else None


def _doubt_the_sheet(ledger: Ledger, why: str) -> None:
    ledger.doubt(next(ledger.worksheet.cells()), why, name=ledger.worksheet.name)


def _is_wanted(sighting: Sighting, all_sighted: Sequence[Sighting]) -> bool:
    """Beside lists of valves may stand a log, a line list, or the choices of a drop-down."""
    keys = sighting.keys
    with_data = [each for each in all_sighted if each.has_process_data]
    if sighting.has_process_data:
        if sighting.has_tags or not any(each.has_tags for each in with_data):
            return True
        return "p1" in keys and bool(keys & {"p2", "dp"}) and "time" not in keys
    if with_data:
        is_short = sighting.ledger.worksheet.content.row_count <= MAX_ROWS
        return sighting.has_tags and is_short and "time" not in keys
    scores = [each.headings.score for each in all_sighted if each.headings]
    return bool(sighting.headings and sighting.headings.score > _SHARE_OF_BEST * max(scores))


def sightings_of(ledgers: Sequence[Ledger], reading: Reading) -> list[Sighting]:
    """Of the worksheets that are to be read. The others are set aside."""
    sighted = []
    for ledger in ledgers:
        sighting = sight(ledger, reading)
        ledger.set_aside_for = Reason.OTHER_SHEET
        if ledger.worksheet.is_hidden:
            ledger.set_aside_for = Reason.HIDDEN_SHEET
            if sighting and sighting.has_process_data and sighting.has_tags:
                _doubt_the_sheet(
                    ledger, _("The sheet “{name}” is hidden, so its valves are not read.")
                )
        elif sighting:
            sighted.append(sighting)
    of_valves = [each for each in sighted if not _is_about_something_else(each)] or sighted
    wanted = [each for each in of_valves if _is_wanted(each, of_valves)]
    for sighting in sighted:
        if any(sighting is each for each in wanted):
            sighting.ledger.set_aside_for = None
        elif sighting.has_process_data and "time" not in sighting.keys:
            why = _("The sheet “{name}” has flows and pressures, but is not taken for valves.")
            _doubt_the_sheet(sighting.ledger, why)
    return wanted


def _is_about_something_else(sighting: Sighting) -> bool:
    """By its name, such as "Pumps"."""
    words = {word.removesuffix("s") for word in words_of(sighting.ledger.worksheet.name)}
    return bool(words & vocabulary.EQUIPMENT) and "valve" not in vocabulary.concepts_of(words)


def is_an_index(sighting: Sighting, wanted: Sequence[Sighting]) -> bool:
    """It may add lines to the other sheets' tags, but makes none of its own."""
    if not sighting.headings or sighting.has_process_data or sighting.keys & set(CASE_KEYS):
        return False
    scores = [each.headings.score if each.headings else float("inf") for each in wanted]
    return sighting.headings.score <= _SHARE_OF_BEST * max(scores)


def tables_of(sighting: Sighting, reading: Reading, *, is_optional: bool) -> list[Table]:
    """A fault in an optional worksheet does not refuse the file."""
    if is_optional:
        with suppress(UnreadableFileError):
            return sighting.tables(reading)
        sighting.ledger.set_aside_for = Reason.OTHER_SHEET
        return []
    return sighting.tables(reading)
