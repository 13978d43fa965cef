"""A tag that a file gives more than once: in two revisions, or in parts on several sheets."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext_noop as _

from common.files.ledger import Doubt, Reason, Role, Use
from datasheets.exchange.records.draft import Draft
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.table import Layout, Table
from datasheets.tags.spelling import says_the_same
from sizing.keys import CASE_KEYS, KEYS
from sizing.reading.tags import case_name
from sizing.words import fold

_REVISION = re.compile(
    r"(?<![a-z])(?:rev(?:ision[e]?)?|r|v)[\s._:-]*([a-z]|[0-9]{1,2})(?![a-z0-9])", re.I
)
_Rank = tuple[int, int]
_UNKNOWN: _Rank = (0, 0)
Cases = list[Draft]  # of one tag, from one table


def _rank(label: str) -> _Rank:
    """Letters are for drafts, so Rev 0 follows Rev C."""
    label = fold(label).removeprefix("rev")
    if label.isascii() and label.isdigit() and len(label) < 4:
        return (2, int(label))
    return (1, ord(label)) if len(label) == 1 else _UNKNOWN


def _rank_of_table(table: Table) -> _Rank:
    name = table.ledger.worksheet.name
    if not vocabulary.OUTDATED.isdisjoint(map(fold, re.split(r"[\W_]+", name))):
        return (-1, 0)
    titles = (" ".join(row.filled()) for row in table.notes[:10])
    worded = (
        match
        for text in titles
        if (match := _REVISION.search(text)) and match[0][:3].casefold() == "rev"
    )
    match = _REVISION.search(name) or next(worded, None)
    return _rank(match[1]) if match else _UNKNOWN


def _name(draft: Draft) -> str:
    return fold(case_name(draft.texts.get("case")) or "")


def _differences(one: Draft, other: Draft) -> list[str]:
    shared = (key for key in one.texts if key in other.texts and key not in ("case", "tag"))
    return [key for key in shared if not says_the_same(key, one.texts[key], other.texts[key])]


def _supersede(lost: Iterable[Draft], kept: Sequence[Draft]) -> None:
    in_use = {id(value.cell) for draft in kept for value in draft.sources.values()}
    for draft in lost:
        for value in draft.sources.values():
            if id(value.cell) not in in_use:
                draft.ledger.note(value.cell, Use(Role.ASIDE, Reason.SUPERSEDED))


def _doubt(why: str, at: Draft, other: Draft, cases: Iterable[Draft]) -> Doubt:
    doubt = at.ledger.doubt(
        at.first_cell, why, tag=at.tag, other=other.ledger.name_of(other.first_cell)
    )
    for draft in cases:
        draft.add_doubt(doubt)
    return doubt


def _choose(kept: Cases, lost: Cases) -> Cases:
    _supersede(lost, kept)
    why = _("{tag} is given with other values in {other} too. This one is read.")
    _doubt(why, kept[0], lost[0], kept)
    return kept


def _within_a_table(cases: Cases, are_repeats_usual: bool) -> Cases:
    """Rows without a case's name are cases, as a rule."""
    by_name: dict[str, Cases] = {}
    for draft in cases:
        by_name.setdefault(_name(draft), []).append(draft)
    lost: Cases = []
    for name, alike in by_name.items():
        if len(alike) == 1:
            continue
        latest = max(_rank(draft.revision) for draft in alike)
        older = [draft for draft in alike if _rank(draft.revision) < latest]
        newer = [draft for draft in alike if _rank(draft.revision) == latest]
        if older and (name or len(newer) == len(older) or len(newer) == 1):
            _choose(newer, older)
            lost += older
        elif name and all(draft.texts == alike[0].texts for draft in alike):
            _supersede(alike[1:], alike[:1])
            lost += alike[1:]
        elif name or not are_repeats_usual:
            why = _("{tag} is given in {other} too. Both are read, as cases of one valve.")
            _doubt(why, alike[1], alike[0], alike)
    return [draft for draft in cases if not any(draft is each for each in lost)]


def _add_to(draft: Draft, other: Draft) -> None:
    for key, text in other.texts.items():
        if key not in draft.texts and key in other.sources:
            draft.texts[key] = text
            draft.sources[key] = other.sources[key]
    for doubt in other.doubts:
        draft.add_doubt(doubt)


def _has_case_values(cases: Cases) -> bool:
    return any(key in CASE_KEYS for draft in cases for key in draft.texts)


def _pairs(first: Cases, second: Cases) -> list[tuple[Draft, Draft]] | None:
    """Each case of the first with the second's that is for it. None if their cases differ."""
    if len(second) == 1 and (not _name(second[0]) or not _has_case_values(second)):
        return [(draft, second[0]) for draft in first]
    if list(map(_name, first)) == list(map(_name, second)):
        return list(zip(first, second, strict=True))
    by_name = {_name(draft): draft for draft in second}
    if len(first) == len(second) == len(by_name) and set(map(_name, first)) == by_name.keys():
        return [(draft, by_name[_name(draft)]) for draft in first]
    return None


def _between_tables(first: Cases, second: Cases) -> Cases:
    ranks = [_rank_of_table(cases[0].table) for cases in (first, second)]
    if ranks[0] == ranks[1]:
        ranks = [_rank(cases[0].revision) for cases in (first, second)]
    both_have_flows = all(
        any("flow" in draft.texts for draft in cases) for cases in (first, second)
    )
    is_more_detailed = not both_have_flows and (len(second), _has_case_values(second)) > (
        len(first),
        _has_case_values(first),
    )
    if is_more_detailed or (both_have_flows and ranks[1] > ranks[0]):
        first, second = second, first
    names = [{_name(draft) for draft in cases} for cases in (first, second)]
    if ranks[0] == ranks[1] and names[0].isdisjoint(names[1]) and "" not in names[0] | names[1]:
        return first + second
    pairs = _pairs(first, second)
    if pairs is None or any(
        key in KEYS and key != "service" for pair in pairs for key in _differences(*pair)
    ):
        return _choose(first, second)
    if both_have_flows:
        _supersede(second, first)
    if not both_have_flows or ranks[0] == ranks[1]:
        for pair in pairs:
            _add_to(*pair)
    return first


def _doubt_those_left_behind(by_tag: dict[str, list[Cases]]) -> None:
    """A tag that only an earlier revision has may have been deleted."""
    tables = {id(cases[0].table): cases[0].table for each in by_tag.values() for cases in each}
    ranks = {identity: _rank_of_table(table) for identity, table in tables.items()}
    outdated = {
        id(cases[0].table)
        for each in by_tag.values()
        if len(each) > 1
        for cases in each
        if ranks[id(cases[0].table)]
        < max(
            ranks[id(other[0].table)] for other in each if _has_case_values(other) or other is cases
        )
    }
    for each in by_tag.values():
        if len(each) == 1 and id(each[0][0].table) in outdated:
            why = _("{tag} is only in this earlier revision, and is read all the same.")
            _doubt(why, each[0][0], each[0][0], each[0])


def settle_repeats(tables: Sequence[list[Draft]]) -> list[Draft]:
    """From each table's drafts, those that are read, in their order."""
    by_tag: dict[str, list[Cases]] = {}
    for drafts in tables:
        own: dict[str, Cases] = {}
        for draft in drafts:
            if draft.tag:
                own.setdefault(" ".join(draft.tag.split()), []).append(draft)
        counts = Counter(len(cases) > 1 for cases in own.values())
        for tag, cases in own.items():
            table = cases[0].table
            if len(cases) > 1 and not table.is_an_export and table.layout is not Layout.FORM:
                cases = _within_a_table(cases, counts[True] >= counts[False])  # noqa: PLW2901
            by_tag.setdefault(tag, []).append(cases)
    if len(tables) > 1:
        _doubt_those_left_behind(by_tag)
    kept: set[int] = set()
    for first, *others in by_tag.values():
        cases = first
        for other in others:
            cases = _between_tables(cases, other)
        kept.update(map(id, cases))
    return [draft for drafts in tables for draft in drafts if not draft.tag or id(draft) in kept]
