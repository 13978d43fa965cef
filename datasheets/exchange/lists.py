"""Reads a valve list, from a table or from JSON, into records."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.json_text import parse_json
from common.files.reading import Rows, is_workbook, read_tables
from common.files.text import decode
from datasheets.exchange.cases import settle_cases
from datasheets.exchange.names import known_names
from datasheets.exchange.objects import record_of
from datasheets.exchange.rows import records_of
from datasheets.exchange.tables.headings import Heading, recognise
from datasheets.exchange.tables.layout import SEARCHED_ROWS, Reading, Table, of_values
from datasheets.exchange.tags import find_the_tags, spread_centred_tags
from datasheets.fields.registry import FIELDS
from sizing.words import fold

MAX_CASES = 100_000
RESULTS = "result"  # the start of an exported heading that is not read back
STORED_KEYS = frozenset(FIELDS)
NAMES = known_names()
# A worksheet that scores no more than this share of the best is a cover or an index.
_SHARE_OF_BEST = 0.6
_LABEL_COLUMNS = 3  # how far from the left the headings of a transposed table are looked for
_OF_A_FLOW_TEST = ("time", "vibration")


class Place(NamedTuple):
    """Where in a file a record came from."""

    worksheet: str
    row: int
    headings: dict[str, str]  # by key
    columns: frozenset[str]  # the keys that it has a cell for, filled or not


@dataclass(slots=True)
class ValveList:
    records: list[dict[str, object]] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)  # one for each record; none for JSON
    tables: list[Table] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # what means nothing to us
    guessed: list[str] = field(default_factory=list)  # headings that were only partly understood
    json_keys: frozenset[str] = frozenset()  # those that any of its objects has, filled or not

    def columns_at(self, position: int) -> frozenset[str]:
        """The keys that the list has a cell for in that record, filled or not."""
        return self.places[position].columns if self.places else self.json_keys

    def cell(self, position: int, key: str | None) -> tuple[int, str]:
        """A value's row, or its number in a JSON list, and its column."""
        if not self.places:
            return position + 1, key or ""
        place = self.places[position]
        return place.row, place.headings.get(key or "", "")

    def place(self, position: int, key: str | None) -> str:
        """Where a value is in its table, in words. Empty for JSON."""
        if not self.places:
            return ""
        row, column = self.cell(position, key)
        template = _("Row %(row)s, column “%(column)s”") if column else _("Row %(row)s")
        text = template % {"row": row, "column": column}
        return f"{self.places[position].worksheet}, {text}" if len(self.tables) > 1 else text


def read_list(
    content: bytes, corrections: Mapping[str, Heading] | None = None, decimal: str = ""
) -> ValveList:
    """`corrections` are by folded heading. Without a `decimal` mark, the file decides it."""
    if not is_workbook(content):
        text = decode(content)
        if text.lstrip().startswith(("[", "{")):
            return from_objects(parse_json(text))
    reading = Reading(NAMES, corrections or {}, decimal)
    found = ValveList()
    for worksheet, table in _tables_of_valves(read_tables(content), reading).items():
        _settle(table)
        _add_table(found, worksheet, table)
    _check_count(len(found.records))
    return found


def from_objects(cases: object) -> ValveList:
    """From parsed JSON: one object, or a list of them."""
    if isinstance(cases, dict):
        cases = [cases]
    if not isinstance(cases, list) or not all(isinstance(case, dict) for case in cases):
        raise UnreadableFileError(_("The JSON must be a list of objects, one for each case."))
    _check_count(len(cases))
    headings = {}
    skipped = []
    for name in dict.fromkeys(name for case in cases for name in case):
        heading = recognise(name, NAMES)
        if heading and _is_one_field(heading):
            headings[name] = heading
        elif not _is_a_result(name):
            skipped.append(name)
    records = [record_of(case, headings) for case in cases]
    keys = frozenset(heading.key for heading in headings.values())
    return ValveList(records=records, skipped=skipped, json_keys=keys)


def _is_one_field(heading: Heading) -> bool:
    """JSON gets no guesses, no cases side by side and no units apart from their values."""
    return heading.sure and heading.key in STORED_KEYS and not (heading.case or heading.holds_units)


def _is_a_result(heading_text: str) -> bool:
    return fold(heading_text).startswith(RESULTS)


def _check_count(cases: int) -> None:
    if cases > MAX_CASES:
        raise UnreadableFileError(
            _("The file has more than %(limit)s cases. Split it.") % {"limit": MAX_CASES}
        )


def _tables_of_valves(worksheets: Mapping[str, Rows], reading: Reading) -> dict[str, Table]:
    """By worksheet. Refuses a file that has none."""
    tables = {name: Table(rows, reading) for name, rows in worksheets.items()}
    headed = {name: table for name, table in tables.items() if table.columns}
    if headed:
        least = _SHARE_OF_BEST * max(table.score for table in headed.values())
        return {name: table for name, table in headed.items() if table.score > least}
    if any(map(_headings_run_down, worksheets.values())):
        raise UnreadableFileError(
            _("The headings run down a column. Transpose the table, so that each case is a row.")
        )
    raise UnreadableFileError(
        _("No row of headings was found. Name the columns tag, flow, p1, p2 and so on.")
    )


def _headings_run_down(rows: Rows) -> bool:
    texts = (text for row in rows[:SEARCHED_ROWS] for text in row[:_LABEL_COLUMNS])
    headings = (recognise(text, NAMES) for text in texts)
    return {"flow", "p1"} <= {heading.key for heading in headings if heading}


def _settle(table: Table) -> None:
    """Decides what headings alone do not tell: each row's tag, and each column's case."""
    for column in table.columns:
        if column.heading and column.heading.key in _OF_A_FLOW_TEST:
            column.heading = None
    find_the_tags(table, STORED_KEYS)
    table.drop_later_headings()
    table.carry_lone_tags()
    table.fill_dittos()
    spread_centred_tags(table)
    settle_cases(table)


def _keys_of(table: Table, case: str) -> frozenset[str]:
    """Those of the columns that hold for that case."""
    keys = {
        heading.key for _column, heading in of_values(table.columns) if heading.case in ("", case)
    }
    return STORED_KEYS & (keys | {"pipe_in", "pipe_out"} if "pipes" in keys else keys)


def _add_table(found: ValveList, worksheet: str, table: Table) -> None:
    """A table that repeats a tag of an earlier one is skipped whole."""
    read = list(records_of(table))
    earlier_tags = {record.get("tag") for record in found.records} - {None, ""}
    if any(each.record.get("tag") in earlier_tags for each in read):
        found.skipped.append(_("the sheet “%(name)s”, which repeats tags") % {"name": worksheet})
        return
    found.records += [each.record for each in read]
    cases = [str(each.record.get("case", "")) for each in read]
    columns = {case: _keys_of(table, case) for case in set(cases)}
    found.places += [
        Place(worksheet, each.row, each.headings, columns[case])
        for each, case in zip(read, cases, strict=True)
    ]
    found.tables.append(table)
    found.skipped += [text for text in table.skipped() if not _is_a_result(text)]
    for column in table.columns:
        if column.heading and not column.heading.sure:
            found.guessed.append(f"{column.text} → {column.heading.key}")
