"""Turns the rows of a table into drafts, one for each case."""

import re
from collections.abc import Iterator
from itertools import product

from django.utils.translation import gettext_noop as _

from common.files.cells import Row
from common.files.ledger import Reason, Role, Use
from common.files.texts import is_no_value
from datasheets.exchange.records.completing import complete
from datasheets.exchange.records.draft import Draft
from datasheets.exchange.records.row_doubts import RowDoubts
from datasheets.exchange.records.values import Value, ValueReader
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.headings import phase_named
from datasheets.exchange.tables.table import FLOWS, PRESSURES, Layout, Table, keys_of
from datasheets.sheet.figures import STANDARD_CASES
from sizing.numbers import beyond_doubt, significant, split_number
from sizing.reading.fields import Fields
from sizing.words import fold

_TAG_TO_COME = ("tba", "tbc", "tbd")
_OF_EVERY_VALVE = frozenset({"fluid", "phase", "t1"})
_SHARE = re.compile(r"([0-9]{1,3}(?:[.,][0-9]+)?) ?%(.*)")
_REVISION_HEADINGS = ("rev", "revno", "revision", "revisione", "revisionno", "indice")


def _is_given(value: Value) -> bool:
    """ "VTA" and "TBD" are kept, but are no values."""
    return value.text[0].isdigit() or not is_no_value(value.text) if value.text else False


def _standard_first(case: str) -> int:
    return STANDARD_CASES.index(case) if case in STANDARD_CASES else len(STANDARD_CASES)


def _case_names(values: list[Value]) -> list[str]:
    """The cases across a row's columns. If any has a flow, only those that have one."""
    across = [value for value in values if value.heading.case]
    names = dict.fromkeys(value.heading.case for value in across if _is_given(value))
    with_flow = dict.fromkeys(value.heading.case for value in across if value.heading.key in FLOWS)
    return sorted(with_flow or names, key=_standard_first)


def _take_second(draft: Draft, value: Value) -> None:
    """Of two columns for one value."""
    key = value.heading.key
    by_phase = {phase_named(each.column.text): each for each in (draft.sources[key], value)}
    if by_phase.keys() != {"liquid", "gas"}:
        if draft.texts[key] != value.text:
            draft.texts[key] += f" / {value.text}"  # joined, neither can be read as a number
        return
    del draft.texts[key], draft.sources[key]
    if key != "flow":  # two phases are sized with the liquid's viscosity
        draft.ledger.note(by_phase.pop("gas").cell, Use(Role.ASIDE, Reason.NOT_NEEDED))
    for phase, each in by_phase.items():
        own_key = f"{phase}_flow" if key == "flow" else key
        draft.texts[own_key] = each.text
        draft.sources[own_key] = each


def _settle_shares(drafts: list[Draft]) -> None:
    """A licensor may give the other flows in per cent of the normal one."""
    normal = next((each for each in drafts if each.texts.get("case") == "normal"), None)
    flow = Fields(normal.texts).quantity("flow") if normal and len(drafts) > 1 else None
    for draft in drafts:
        match = flow and _SHARE.fullmatch(draft.texts.get("flow", ""))
        if flow and match and "nor" in f"{draft.heading_of('flow')} {match[2]}".casefold():
            share = split_number(match[1], ".,")[0] / 100
            number = beyond_doubt(significant(share * flow.value, 7))
            draft.texts["flow"] = f"{number} {flow.unit.name}"


def _draft_of(
    table: Table, row: Row, case: str, values: list[Value], answers: list[Value]
) -> Draft:
    """A case's own columns beat those of no case. An answer stands only where no value does."""
    draft = Draft(table, row.number, {"case": case} if case else {}, {})
    texts = draft.texts
    for own, wanted in product((values, answers), [case, ""] if case else [""]):
        settled = {*texts, *(("flow",) if "gas_flow" in texts else ())}
        for value in own:
            key = value.heading.key
            if value.heading.case != wanted or key in settled:
                continue
            if key not in texts:
                texts[key] = value.text
                draft.sources[key] = value
            else:
                _take_second(draft, value)
    if table.layout is not Layout.LIST:
        flows = (value.cell.row for key, value in draft.sources.items() if key in FLOWS)
        draft.row = next(flows, row.number)
    return draft


class _Rows:
    """Goes down a table, since a row may go on with the valve above it."""

    def __init__(self, reader: ValueReader) -> None:
        self.table = table = reader.table
        self.ledger = table.ledger
        self.keys = keys_of(table.columns)
        self.doubts = RowDoubts(table, reader.notes)
        self.is_an_export = table.is_an_export
        self.above: Draft | None = None
        self.cases_above: set[str] = set()  # folded, of the tag above
        revisions = (each for each in table.columns if fold(each.text) in _REVISION_HEADINGS)
        self.revision_place = next((column.place for column in revisions), None)

    def _is_a_total(self, row: Row, keys: set[str]) -> bool:
        """A valve that is called so has all that the others have."""
        if keys & PRESSURES and keys >= self.keys & _OF_EVERY_VALVE:
            return False
        label = next(cell for cell in row if cell)
        words = label[:40].split()
        names = (fold(words[0]), fold(label[:40]))
        return not self.is_an_export and not vocabulary.TOTALS.isdisjoint(names)

    def _is_without_a_flow(self, keys: set[str], answers: list[Value]) -> bool:
        """A form's case whose flow is left blank, beside others that have one."""
        has_flow = keys & FLOWS or any(value.heading.key in FLOWS for value in answers)
        is_one_of_several = self.table.layout is not Layout.LIST and "case" in keys
        return is_one_of_several and not has_flow and bool(self.keys & FLOWS)

    def _settle_tag(self, draft: Draft, keys: set[str]) -> None:
        """A tag may be written once for its rows; but a service with no case is another valve."""
        texts, above = draft.texts, self.above
        case = fold(texts.get("case", ""))
        if fold(draft.tag) in _TAG_TO_COME and not self.is_an_export:
            texts["tag"] = ""  # another valve, not the one above
        is_a_dash = bool(draft.tag) and not fold(draft.tag) and not self.is_an_export
        is_a_further_case = "case" in keys and case not in self.cases_above
        if above and is_a_dash and is_a_further_case and "service" not in keys:
            del texts["tag"]  # it stands for "as above"
        goes_on = "case" in keys or "service" not in keys
        if above and goes_on and "tag" not in texts and "tag" in above.texts:
            texts["tag"] = above.tag
            if "tag" in above.sources:
                draft.doubts += self.ledger.doubts_at([above.sources["tag"].cell])
                draft.sources["tag"] = above.sources["tag"]
            fluids = {each.texts.get("fluid") for each in (above, draft)} - {None}
            if len(fluids) > 1 and "case" not in keys:
                why = _("This row has no tag, and is taken as a case of {tag}, with another fluid.")
                draft.doubt("fluid", why, tag=above.tag)
        if not above or above.tag != draft.tag:
            self.cases_above = set()
        self.cases_above.add(case)

    def drafts_of(self, row: Row, read: list[Value]) -> list[Draft]:
        values: list[Value] = []
        answers: list[Value] = []
        for value in read:
            (values if value.heading.key == "tag" or _is_given(value) else answers).append(value)
        keys = {value.heading.key for value in values}
        is_a_draft = any(_is_given(value) for value in values) or (values and self.is_an_export)
        if not is_a_draft:
            return self._set_aside(row, Reason.NO_VALUE)
        if self._is_a_total(row, keys):
            self.ledger.pass_over(row, Reason.TOTAL)
            return []
        if self._is_without_a_flow(keys, answers):
            if doubt := self.doubts.of_a_case_left_out(row, values):
                self.doubts.for_the_tag.append((row, doubt))
            return self._set_aside(
                Row(0, (each.cell for each in read if each.heading.key == "case")), Reason.NO_CASE
            )
        cases = _case_names(read)
        shared = self.doubts.of_row(row, read, cases)
        drafts = []
        for case in cases or [""]:
            draft = _draft_of(self.table, row, case, values, answers)
            draft.doubts = shared + self.doubts.of_case(row, case)
            if self.revision_place is not None:
                draft.revision = str(row[self.revision_place])
            complete(draft)
            self._settle_tag(draft, keys)
            self.above = draft
            drafts.append(draft)
        if any("%" in draft.texts.get("flow", "") for draft in drafts):
            _settle_shares(drafts)
        return drafts

    def _set_aside(self, row: Row, reason: Reason) -> list[Draft]:
        for cell in filter(None, row):
            self.ledger.note(cell, Use(Role.ASIDE, reason))
        return []


def drafts_of(reader: ValueReader) -> Iterator[Draft]:
    rows = _Rows(reader)
    drafts = [draft for row, values in reader.rows() for draft in rows.drafts_of(row, values)]
    rows.doubts.hand_out(drafts)
    yield from drafts
