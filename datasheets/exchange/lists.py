"""Reads a valve list, from a table or from JSON, into records."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product

from django.utils.translation import gettext as _

from common.files.cells import with_unit
from common.files.errors import UnreadableFileError
from common.files.reading import Rows, is_workbook, read_tables
from common.files.text import decode
from common.languages import LANGUAGES
from datasheets.exchange.cases import settle_cases
from datasheets.exchange.tables.headings import Heading, recognise
from datasheets.exchange.tables.layout import SEARCHED_ROWS, Column, Reading, Table
from datasheets.exchange.tags import find_the_tags, spread_centred_tags
from datasheets.fields import lines
from datasheets.fields.off_sheet import HEAD
from datasheets.fields.registry import FIELDS
from datasheets.sheet.figures import STANDARD_CASES
from sizing.keys import KEYS, is_blank
from sizing.numbers import beyond_doubt, decimal_marks, respell_doubtful
from sizing.words import fold

MAX_CASES = 100_000
RESULTS = "result"  # the start of an exported heading that is not read back
STORED_KEYS = frozenset(FIELDS)


def _keys_by_label() -> dict[str, set[str]]:
    """By each label of the sheet, folded, alone and with its section's title."""
    keys: dict[str, set[str]] = {}
    for section, language in product(lines.SECTIONS, LANGUAGES):
        title = section.title.say(language)
        for each in section.fields:
            label = each.sheet_label.say(language)
            for text in (label, f"{title} {label}", f"{label} {title}"):
                keys.setdefault(fold(text), set()).add(each.key)
    return keys


def _names() -> dict[str, str]:
    """Our keys, and the sheet's labels where only one line has them."""
    vague = ("action", "positions", "posizioni", "characteristic", "caratteristica", "effetto")
    names = {
        text: min(keys)
        for text, keys in _keys_by_label().items()
        if len(keys) == 1 and text not in vague
    }
    for each, language in product(HEAD, LANGUAGES):
        names[fold(each.sheet_label.say(language))] = each.key
    names |= {"remarks": "notes", "caratteristica": "characteristic", "lineno": "line"}
    return names | {fold(key): key for key in STORED_KEYS}


NAMES = _names()
Cells = list[tuple[Column, Heading, str]]


@dataclass(slots=True)
class ValveList:
    records: list[dict[str, object]] = field(default_factory=list)
    # For each record of a table: its sheet and row, and the heading that each key came from.
    places: list[tuple[str, int, dict[str, str]]] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # what means nothing to us
    guessed: list[str] = field(default_factory=list)  # headings that were only partly understood

    def cell(self, position: int, key: str | None) -> tuple[int, str]:
        """Its row, or its number in a JSON list, and its column."""
        if not self.places:
            return position + 1, key or ""
        _sheet, row, headings = self.places[position]
        return row, headings.get(key or "", "")

    def place(self, position: int, key: str | None) -> str:
        if not self.places:
            return ""
        row, column = self.cell(position, key)
        words = {"row": row, "column": column}
        text = (_("Row %(row)s, column “%(column)s”") if column else _("Row %(row)s")) % words
        return f"{self.places[position][0]}, {text}" if len(self.tables) > 1 else text


def read_list(
    content: bytes, corrections: Mapping[str, Heading] | None = None, decimal: str = ""
) -> ValveList:
    if not is_workbook(content) and (text := decode(content)).lstrip()[:1] in ("[", "{"):
        return from_objects(parse_json(text))
    found, reading = ValveList(), Reading(NAMES, corrections or {}, decimal)
    sheets = read_tables(content)
    tables = {name: Table(rows, reading) for name, rows in sheets.items()}
    best = max((table.score for table in tables.values() if table.columns), default=None)
    if best is None and any(map(_runs_down, sheets.values())):
        raise UnreadableFileError(
            _("The headings run down a column. Transpose the table, so that each case is a row.")
        )
    if best is None:
        raise UnreadableFileError(
            _("No row of headings was found. Name the columns tag, flow, p1, p2 and so on.")
        )
    for name, table in tables.items():
        if table.columns and table.score > 0.6 * best:  # not a cover sheet or an index
            _add_table(found, name, table)
    _check_count(len(found.records))
    return found


def _runs_down(rows: Rows) -> bool:
    headings = (recognise(cell, NAMES) for row in rows[:SEARCHED_ROWS] for cell in row[:3])
    return {"flow", "p1"} <= {heading.key for heading in headings if heading}


def _check_count(cases: int) -> None:
    if cases > MAX_CASES:
        raise UnreadableFileError(
            _("The file has more than %(limit)s cases. Split it.") % {"limit": MAX_CASES}
        )


def _add_table(found: ValveList, name: str, table: Table) -> None:
    for column in table.columns:
        if column.heading and column.heading.key in ("time", "vibration"):  # a flow test's
            column.heading = None
    find_the_tags(table, STORED_KEYS)
    table.drop_later_headings()
    table.carry_lone_tags()
    table.fill_dittos()
    spread_centred_tags(table)
    settle_cases(table)
    earlier = {record.get("tag") for record in found.records} - {None, ""}
    records, places = [], []
    above: dict[str, object] = {}
    for number, cells in table.rows():
        texts = {heading.key: text for _column, heading, text in cells}
        if not texts or fold(cells[0][2]) in ("total", "totals", "totale", "totali"):
            continue
        for record, headings in _cases(cells):
            # A tag may be written once for its rows.
            if (
                "tag" not in record
                and "tag" in above
                and ("case" in texts or "service" not in texts)
            ):
                record["tag"] = above["tag"]
            records.append(above := record)
            places.append((name, number, headings))
    if earlier & {record.get("tag") for record in records}:
        found.skipped.append(_("the sheet “%(name)s”, which repeats tags") % {"name": name})
        return
    found.records += records
    found.places += places
    found.tables.append(table)
    found.skipped += (text for text in table.skipped() if not fold(text).startswith(RESULTS))
    found.guessed += (
        f"{c.text} → {c.heading.key}" for c in table.columns if c.heading and not c.heading.sure
    )


def _cases(cells: Cells) -> Iterator[tuple[dict[str, object], dict[str, str]]]:
    """A row is one case, or several across its columns."""
    names = list(dict.fromkeys(heading.case for _column, heading, _text in cells if heading.case))
    with_flow = {heading.case for _column, heading, _text in cells if heading.key == "flow"} - {""}
    names = [name for name in names if name in with_flow or not with_flow]
    names.sort(
        key=lambda name: (
            STANDARD_CASES.index(name) if name in STANDARD_CASES else len(STANDARD_CASES)
        )
    )
    for name in names or [""]:
        texts: dict[str, str] = {"case": name} if name else {}
        columns: dict[str, str] = {}
        for wanted in dict.fromkeys((name, "")):
            settled = set(texts)
            for column, heading, text in cells:
                if heading.case == wanted and heading.key not in settled:
                    # Two columns for one value: neither is taken, unless they agree.
                    texts[heading.key] = (
                        text
                        if texts.get(heading.key, text) == text
                        else f"{texts[heading.key]} / {text}"
                    )
                    columns[heading.key] = column.text
        yield _tidied(texts, columns), columns


def _tidied(texts: dict[str, str], columns: dict[str, str]) -> dict[str, object]:
    for side in ("in", "out"):
        key, schedule = f"pipe_{side}", texts.get(f"schedule_{side}") or texts.get("schedules")
        if "pipes" in texts and key not in texts:
            texts[key], columns[key] = texts["pipes"], columns["pipes"]
        if schedule and key in texts:
            texts[key] += f" {schedule}" if "sch" in schedule.casefold() else f" Sch {schedule}"
    if (
        "gas_density" in texts
        and not texts.keys() & {"density", "specific_gravity", "gas_fraction"}
        and columns["gas_density"] != "gas_density"
    ):
        texts["density"], columns["density"] = texts.pop("gas_density"), columns["gas_density"]
    return {key: text for key, text in texts.items() if key in STORED_KEYS}


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            raise UnreadableFileError(_("“%(name)s” is given twice. Remove one.") % {"name": name})
    return found


def parse_json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_object, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(
            _("The file is not valid JSON: %(why)s") % {"why": error}
        ) from error


def from_objects(cases: object) -> ValveList:
    cases = [cases] if isinstance(cases, dict) else cases
    if not isinstance(cases, list) or not all(isinstance(case, dict) for case in cases):
        raise UnreadableFileError(_("The JSON must be a list of objects, one for each case."))
    _check_count(len(cases))
    headings = {}
    found = ValveList()
    for name in dict.fromkeys(name for case in cases for name in case):
        heading = recognise(name, NAMES)
        if (
            heading
            and heading.sure
            and heading.key in STORED_KEYS
            and not (heading.case or heading.holds_units)
        ):
            headings[name] = heading
        elif not fold(name).startswith(RESULTS):
            found.skipped.append(name)
    for case in cases:
        pairs = [
            (headings[n].key, _with_unit(v, headings[n]))
            for n, v in case.items()
            if n in headings and not is_blank(v)
        ]
        found.records.append(_with_commas_settled(_object(pairs)))
    return found


def _with_unit(value: object, heading: Heading) -> object:
    if heading.unit and isinstance(value, str | int | float) and not isinstance(value, bool):
        return with_unit(
            value if isinstance(value, str) else beyond_doubt(str(value)), heading.unit
        )
    return value


def _with_commas_settled(record: dict[str, object]) -> dict[str, object]:
    """In a case whose other texts have decimal commas, 1,500 has one too."""
    texts = {
        k: v for k, v in record.items() if isinstance(v, str) and k in KEYS and KEYS[k].numeric
    }
    if decimal_marks(texts.values()) != {","}:
        return record
    return record | {
        key: respell_doubtful(text, point=",", comma=".")
        for key, text in texts.items()
        if KEYS[key].has_thousands
    }
