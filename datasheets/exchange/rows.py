"""Turns the rows of a table into records, one for each case."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from common.files.cells import is_filled, is_no_value
from datasheets.exchange.phase_headings import settle_phase
from datasheets.exchange.tables.cells import Cell, read_cells
from datasheets.exchange.tables.layout import Table
from datasheets.fields.registry import FIELDS
from datasheets.sheet.figures import STANDARD_CASES
from sizing.words import fold

_TOTALS = ("total", "totals", "totale", "totali")


class RowRecord(NamedTuple):
    record: dict[str, object]
    row: int
    headings: dict[str, str]  # by key, as the file has them


def records_of(table: Table) -> Iterator[RowRecord]:
    above: dict[str, object] = {}
    for number, cells in read_cells(table):
        # "VTA" and "TBD" are kept, but only values tell which tags and cases there are.
        values = [cell for cell in cells if not is_no_value(cell.text)]
        if not values or fold(values[0].text) in _TOTALS:
            continue
        keys = {cell.heading.key for cell in values}
        # A tag may be written once for its rows; but a service with no case is another valve.
        goes_on = "case" in keys or "service" not in keys
        for case in _case_names(values) or [""]:
            texts, headings = _texts_of(case, cells)
            _complete_pipes(texts, headings)
            _settle_gas_density(texts, headings)
            settle_phase(texts, headings)
            record: dict[str, object] = {key: text for key, text in texts.items() if key in FIELDS}
            if goes_on and "tag" not in record and "tag" in above:
                record["tag"] = above["tag"]
            above = record
            yield RowRecord(record, number, headings)


def _case_names(cells: list[Cell]) -> list[str]:
    """The cases across a row's columns. If any has a flow, only those that have one."""
    headings = [cell.heading for cell in cells if cell.heading.case]
    names = list(dict.fromkeys(heading.case for heading in headings))
    if with_flow := {heading.case for heading in headings if heading.key == "flow"}:
        names = [name for name in names if name in with_flow]
    return sorted(names, key=_standard_first)


def _standard_first(case: str) -> int:
    return STANDARD_CASES.index(case) if case in STANDARD_CASES else len(STANDARD_CASES)


def _texts_of(case: str, cells: list[Cell]) -> tuple[dict[str, str], dict[str, str]]:
    """A case's texts and their headings, by key. Its own columns beat those of no case.

    A "VTA" or a "TBD" stands only where no column has a value.
    """
    texts = {"case": case} if case else {}
    headings = {}
    values = [cell for cell in cells if not is_no_value(cell.text)]
    answers = [cell for cell in cells if is_no_value(cell.text)]
    for own, wanted in product((values, answers), [case, ""] if case else [""]):
        settled = set(texts)
        for column, heading, text in own:
            key = heading.key
            if heading.case != wanted or key in settled:
                continue
            if texts.setdefault(key, text) != text:
                # Two columns for one value disagree. Joined, neither can be read as a number.
                texts[key] += f" / {text}"
            headings[key] = column.text
    return texts, headings


def _complete_pipes(texts: dict[str, str], headings: dict[str, str]) -> None:
    """Gives each pipe the size that is there for both, and its schedule."""
    for side in ("in", "out"):
        key = f"pipe_{side}"
        if "pipes" in texts and key not in texts:
            texts[key] = texts["pipes"]
            headings[key] = headings["pipes"]
        schedule = texts.get(f"schedule_{side}") or texts.get("schedules")
        if schedule and key in texts and is_filled(schedule) and is_filled(texts[key]):
            texts[key] += f" {schedule}" if "sch" in schedule.casefold() else f" Sch {schedule}"


def _settle_gas_density(texts: dict[str, str], headings: dict[str, str]) -> None:
    """With no sign of a liquid, a gas's density is the fluid's, unless it is under our own key."""
    if "gas_density" not in texts or headings["gas_density"] == "gas_density":
        return
    if not texts.keys() & {"density", "specific_gravity", "gas_fraction"}:
        texts["density"] = texts.pop("gas_density")
        headings["density"] = headings["gas_density"]
