"""Reads a valve list, in JSON or CSV, into records."""

import json
import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from django.utils.translation import gettext as _

from catalog.tables import decimals
from catalog.tables.errors import UnreadableFileError
from catalog.tables.text import decode, split_rows
from datasheets.exchange.headers import Heading, recognise
from sizing.keys import KEYS, is_blank
from sizing.numbers import decimal_marks, is_bare_number, respell_doubtful

MAX_CASES = 60_000
_NO_VALUE = re.compile(r"[-–—*]+|n\.?/?a\.?|vta|tbc|tbd|null|not[ae] *[0-9]+", re.I)


@dataclass(slots=True)
class ValveList:
    records: list[dict[str, object]] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)  # of each record, if the file has rows
    headings: dict[str, str] = field(default_factory=dict)  # by key, as the file has them
    skipped: list[str] = field(default_factory=list)  # headings that mean nothing to us

    def place(self, position: int, key: str | None) -> str:
        """Where a record's value stands in the file."""
        if not self.rows:
            return ""
        where = {"row": self.rows[position], "column": self.headings.get(key or "")}
        if where["column"]:
            return _("Row %(row)s, column “%(column)s”") % where
        return _("Row %(row)s") % where


def read_list(content: bytes) -> ValveList:
    text = decode(content)
    is_json = text.lstrip()[:1] in ("[", "{")
    found = _from_json(text) if is_json else _from_rows(split_rows(text))
    if len(found.records) > MAX_CASES:
        raise UnreadableFileError(
            _("The file has more than %(limit)s cases. Split it.") % {"limit": MAX_CASES}
        )
    return found


def _with_unit(value: object, heading: Heading) -> object:
    """A unit in the cell wins over the heading's."""
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if heading.unit and (is_number or (isinstance(value, str) and is_bare_number(value))):
        if heading.unit.upper() in ("DN", "NPS"):
            return f"{heading.unit} {value}"
        return f"{value} {heading.unit}"
    return value


def _refuse_twice(name: str) -> UnreadableFileError:
    return UnreadableFileError(_("“%(name)s” is given twice. Remove one.") % {"name": name})


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            raise _refuse_twice(name)
    return found


def _from_json(text: str) -> ValveList:
    try:
        data = json.loads(text, object_pairs_hook=_object, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(
            _("The file is not valid JSON: %(why)s") % {"why": error}
        ) from error
    return from_objects([data] if isinstance(data, dict) else data)


def from_objects(cases: object) -> ValveList:
    if not isinstance(cases, list) or not all(isinstance(case, dict) for case in cases):
        raise UnreadableFileError(_("The JSON must be a list of objects, one for each case."))
    found = ValveList()
    headings = {name: recognise(name) for name in dict.fromkeys(n for case in cases for n in case)}
    found.skipped = [name for name, heading in headings.items() if heading is None]
    for case in cases:
        record: dict[str, object] = {}
        for name, value in case.items():
            if (heading := headings[name]) and not is_blank(value):
                if heading.key in record:
                    raise _refuse_twice(heading.key)
                record[heading.key] = _with_unit(value, heading)
        found.records.append(_with_commas_settled(record))
    return found


def _with_commas_settled(record: dict[str, object]) -> dict[str, object]:
    """In a case whose other texts have decimal commas, 1,500 has one too."""
    texts = {
        k: v for k, v in record.items() if isinstance(v, str) and k in KEYS and KEYS[k].numeric
    }
    if decimal_marks(texts.values()) != {","}:
        return record
    return record | {
        key: respell_doubtful(text, point="," if KEYS[key].has_thousands else ".", comma=".")
        for key, text in texts.items()
    }


def _header(rows: list[list[str]]) -> int:
    known = [sum(recognise(cell) is not None for cell in row) for row in rows[:50]]
    if max(known, default=0) < 2:
        raise UnreadableFileError(
            _("No row of headings was found. Name the columns tag, flow, p1, p2 and so on.")
        )
    return known.index(max(known))


def _from_rows(rows: list[list[str]]) -> ValveList:
    start = _header(rows)
    found, columns = ValveList(), {}
    for column, text in enumerate(rows[start]):
        if (heading := recognise(text)) is None:
            found.skipped += [text] if text else []
        elif heading.key in found.headings:
            raise _refuse_twice(text)
        else:
            columns[column], found.headings[heading.key] = heading, text
    cells: list[dict[Heading, str]] = []
    for number, row in enumerate(rows[start + 1 :], start + 2):
        if any(row[len(rows[start]) :]):
            raise UnreadableFileError(
                _("Row %(row)s has more cells than the headings. Look for a stray separator.")
                % {"row": number}
            )
        values = {
            heading: row[column]
            for column, heading in columns.items()
            if column < len(row) and row[column] and not _NO_VALUE.fullmatch(row[column])
        }
        # One cell alone is a footnote, and a list may repeat its headings on each page.
        if len(values) > 1 and row != rows[start]:
            cells.append(values)
            found.rows.append(number)
        elif values and row != rows[start]:
            found.skipped.append(_("row %(row)s") % {"row": number})
    _settle_decimals(cells, list(columns.values()))
    records = [{h.key: _with_unit(text, h) for h, text in values.items()} for values in cells]
    return replace(found, records=_with_tags_carried(records))


def _settle_decimals(cells: list[dict[Heading, str]], headings: list[Heading]) -> None:
    marks = {
        heading: decimals.marks_of_column(
            (row[heading] for row in cells if heading in row),
            has_thousands=KEYS[heading.key].has_thousands,
        )
        for heading in headings
        if heading.key in KEYS and KEYS[heading.key].numeric
    }
    file_marks = set().union(*marks.values())
    for row in cells:
        for heading in row.keys() & marks.keys():
            if KEYS[heading.key].has_thousands:
                row[heading] = decimals.settled(row[heading], file_marks, marks[heading])


def _with_tags_carried(records: list[dict[str, object]]) -> list[dict[str, object]]:
    """A tag may be written once for its rows."""
    for above, record in pairwise(records):
        if "tag" in above and "case" in record:
            record.setdefault("tag", above["tag"])
    return records
