"""How each column of a list was understood, for the user to correct."""

from collections.abc import Collection, Iterator
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from common.cache_keys import digest
from common.files.texts import split_heading
from datasheets.exchange.tables.headings import Heading, unit_within
from datasheets.exchange.tables.table import RESULTS, SKIP, Column, Table
from datasheets.exchange.valve_list import ValveList
from datasheets.fields import lines
from datasheets.fields.declaration import Field
from datasheets.fields.registry import FIELDS
from datasheets.sheet.figures import STANDARD_CASES, case_label
from sizing.words import fold

UNITS_OF = "units:"  # starts the meaning of a column that holds the units of another
MAX_CORRECTION_LENGTH = 20  # of a typed unit or case
SAMPLED_ROWS = 30
SAMPLES_SHOWN = 3
MAX_SAMPLES_LENGTH = 70


def _listed_label(field: Field) -> str:
    """With its line's number, since several lines have a label such as "Type"."""
    line = lines.LINE_OF_FIELD.get(field.key)
    return f"{lines.NUMBERS[line.name]} {field.label}" if line else field.label


def meanings() -> list[tuple[str, str]]:
    """What a column can be told to hold, and the words for it."""
    read_by_sizing = [field for field in FIELDS.values() if field.meaning and field.key != "curve"]
    with_units = [field for field in read_by_sizing if field.kind]
    others = [field for field in FIELDS.values() if field.meaning is None]
    return [
        ("", _("skip this column")),
        *((field.key, field.label.replace("_", "")) for field in read_by_sizing),
        ("pipes", _("Both pipes")),
        ("coil_dp", _("Drop of a coil, not of the valve")),
        ("return_temperature", _("Return temperature")),
        ("ethylene_glycol", _("Share of ethylene glycol")),
        ("propylene_glycol", _("Share of propylene glycol")),
        ("schedules", _("Schedule of both pipes")),
        (UNITS_OF, _("Units of the next column")),
        *((UNITS_OF + field.key, f"{_('Unit')}: {field.label}") for field in with_units),
        (f"{UNITS_OF}pressure", _("Units of the pressures")),
        *((field.key, _listed_label(field)) for field in others),
    ]


def _columns(found: ValveList) -> Iterator[tuple[Table, Column]]:
    """The first column under each heading, apart from those of exported results."""
    seen = set()
    for table in found.tables:
        for column in table.columns:
            name = fold(column.text)
            if name and name not in seen and not name.startswith(RESULTS):
                seen.add(name)
                yield table, column


def _meaning(heading: Heading) -> str:
    return UNITS_OF + heading.key if heading.holds_units else heading.key


def _samples(table: Table, column: Column) -> str:
    """The first few different texts in the column."""
    texts = [row[column.place] for row in table.body[:SAMPLED_ROWS]]
    different = list(dict.fromkeys(text for text in texts if text))
    return " · ".join(different[:SAMPLES_SHOWN])[:MAX_SAMPLES_LENGTH]


def _unit_kept(column: Column) -> str:
    """A heading that is not understood may still name its unit, which a correction keeps."""
    if heading := column.heading or column.recognised:
        return heading.unit
    unit = unit_within(column.text)
    return unit.name if unit else split_heading(column.text)[1][:MAX_CORRECTION_LENGTH]


def _row_id(name: str) -> str:
    return f"column-{digest(name)[:12]}"


def links_to_columns(found: ValveList) -> dict[tuple[str, str], str]:
    """By a heading's worksheet and address, the id of its row in the preview's table."""
    listed = {fold(column.text) for _table, column in _columns(found)}
    return {
        (table.ledger.worksheet.name, cell.address): _row_id(fold(column.text))
        for table in found.tables
        for column in reversed(table.columns)  # a group's title leads to its first column
        if fold(column.text) in listed
        for cell in column.cells
    }


def column_rows(found: ValveList, posted: Collection[str] = ()) -> list[dict[str, Any]]:
    """A row of the preview's table for each column of the list. `posted` were just corrected."""
    offered = dict(meanings())
    rows = []
    for table, column in _columns(found):
        is_new = fold(column.text) in posted
        correction = _("corrected") if is_new else _("your team's correction")
        heading = column.heading or SKIP
        cases = dict.fromkeys(("", *STANDARD_CASES, heading.case))
        rows.append(
            {
                "name": fold(column.text),
                "id": _row_id(fold(column.text)),
                "text": column.text,
                "correction": correction if column.is_corrected else "",
                "unit": _unit_kept(column),
                "samples": _samples(table, column),
                "meaning": _meaning(heading),
                "unlisted": _meaning(heading) not in offered,
                "heading": heading,
                "cases": [(name, case_label(name)) for name in cases],
            }
        )
    return rows


def _typed(data: QueryDict, name: str) -> str:
    return data.get(name, "").replace("\0", "").strip()[:MAX_CORRECTION_LENGTH]


def _posted_heading(data: QueryDict, name: str, meaning: str) -> Heading:
    if not meaning:
        return SKIP
    return Heading(
        key=meaning.removeprefix(UNITS_OF),
        unit=_typed(data, f"unit-{name}"),
        case=_typed(data, f"case-{name}"),
        holds_units=meaning.startswith(UNITS_OF),
    )


def posted_corrections(data: QueryDict, found: ValveList, seen: set[str]) -> dict[str, Heading]:
    """Where the form differs from how `found` was read, among the columns not yet `seen`."""
    offered = dict(meanings())
    corrections = {}
    for _table, column in _columns(found):
        name = fold(column.text)
        if name in seen:
            continue
        seen.add(name)
        before = (column.heading or SKIP)._replace(sure=True)
        meaning = data.get(f"meaning-{name}")
        if meaning is None or (meaning not in offered and meaning != _meaning(before)):
            continue
        after = _posted_heading(data, name, meaning)
        if after != before:
            corrections[name] = after
    return corrections
