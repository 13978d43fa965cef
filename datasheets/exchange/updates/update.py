"""Lays new values over one tag, in memory, asking where that could undo or outdate others."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.valves.lookup import Catalogue
from datasheets.exchange.updates import leftovers
from datasheets.exchange.updates.baseline import Meanwhile
from datasheets.exchange.updates.questions import (
    KEEP,
    REPLACE,
    Kind,
    Question,
    Questions,
    fingerprint,
)
from datasheets.fields.typed_text import swap_for_language
from datasheets.models import Tag
from datasheets.models.identity import IdentifiedPoint
from datasheets.tags import merging
from datasheets.tags.alternatives import overlaid
from datasheets.tags.clashes import Clash, point_label
from datasheets.tags.spelling import spelled_as
from datasheets.tags.three_way import Merge
from datasheets.tags.versions import WHOLE_TAG, Version
from sizing.messages import CaseError, Message
from sizing.reading.case import read_case
from sizing.reading.fields import Fields
from sizing.reading.tags import complete_rows
from sizing.reading.valve import TYPED_VALVE_KEYS, read_valve


class Change(NamedTuple):
    name: str  # as in `merging.State`
    before: str
    after: str


@dataclass(slots=True)
class Entry:
    """One tag, as it would be stored."""

    tag: Tag
    is_new: bool
    points: list[IdentifiedPoint] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    lacks: list[str] = field(default_factory=list)  # why it cannot be sized yet
    overridden: list[str] = field(default_factory=list)  # the warnings of that code
    edited_by: list[str] = field(default_factory=list)  # since the preview


def signatures_of(tags: Collection[Tag]) -> set[str]:
    """A fingerprint for each tag that a change would take back to a draft."""
    return {fingerprint(tag.pk, tag.state) for tag in tags if tag.state != Tag.State.DRAFT}


class Catalogues(dict[int | None, Catalogue]):
    """For the tags of one project, by their valve's id, so that each valve is read once."""

    def of(self, tag: Tag) -> Catalogue:
        if tag.valve_id not in self:
            self[tag.valve_id] = tag.catalogue()
        return self[tag.valve_id]


def _in_brief(name: str, table: object) -> str:
    """As `history.in_words` takes it."""
    if not table:
        return ""
    return json.dumps(table) if name == "circuit" else "…"


class Update:
    """Call `lay_over`, then any `offer_…`, then `entry`. `after` holds the values so far."""

    def __init__(
        self, tag: Tag, questions: Questions, catalogues: Catalogues, meanwhile: Meanwhile | None
    ) -> None:
        self.tag = tag
        self.questions = questions
        self.catalogues = catalogues
        self.meanwhile = meanwhile
        self.stored = Version.of(tag, tag.stored_points(), tag.row_units)
        self.seen = self.stored  # by whoever made the preview
        if meanwhile and meanwhile.snapshot:
            seen = Version.of_snapshot(meanwhile.snapshot, self.stored.points)
            self.seen = replace(seen, row_units=tag.row_units)
        self.nothing = Version({}, {}, tag.row_units)
        self.given = self.nothing
        self.after = self.stored
        self.stored_tables = {"curve": tag.curve, "circuit": tag.circuit}
        self.tables = dict(self.stored_tables)  # what a tag has beside its texts
        self.overridden: list[str] = []

    def _ask(self, kind: Kind, about: object, lines: list[str]) -> str:
        name = self.stored.texts.get("tag") or self.after.texts["tag"]
        return self.questions.ask(Question(kind, name, about, lines))

    def lay_over(self, given: Version, *, whole: bool = False) -> None:
        """`given` has its cases under the identities of `seen`. With `whole`, it is all."""
        self.given = given
        was_unseen = self.meanwhile is not None and not self.meanwhile.snapshot
        base = self.nothing if whole or was_unseen else self.seen
        parts = {
            part: overlaid(base.part(part), spelled_as(self.seen.part(part), given.part(part)))
            for part in (WHOLE_TAG, *base.cases, *given.cases)
        }
        self.after = Version(parts.pop(WHOLE_TAG), parts, base.row_units)
        if self.meanwhile:
            self.after = self._merged(base, self.after)

    def _merged(self, base: Version, mine: Version) -> Version:
        merge = Merge(self.tag, base, mine, self.stored)
        if not merge.clashes:
            return merge.result
        about = [(clash.value_in(mine), clash.value_in(self.stored)) for clash in merge.clashes]
        if self._ask_of_edits(about, merge.clashes) == REPLACE:
            return merge.result
        if any(clash.advice for clash in merge.clashes):  # no value of its own is in dispute
            return self.stored
        return Merge(self.tag, base, self.stored, mine).result

    def _ask_of_edits(self, about: object, clashes: list[Clash]) -> str:
        assert self.meanwhile
        lines = [_("Edited by %(who)s.") % {"who": ", ".join(self.meanwhile.authors)}]
        text = _("%(field)s: saved as “%(theirs)s”, and would become “%(yours)s”.")
        for clash in clashes:
            words = {
                "field": clash.label,
                "theirs": clash.theirs or "–",
                "yours": clash.mine or "–",
            }
            lines.append(f"{text % words} {clash.advice}".strip())
        return self._ask(Kind.EDITED, about, lines)

    def set_table(self, name: str, table: object) -> None:
        """`name` is "curve" or "circuit"."""
        stored = self.tables[name]
        if self.meanwhile and table != stored:
            seen = (self.meanwhile.snapshot or {}).get(name)
            clash = Clash(merging.label_of(name), "…", "…", WHOLE_TAG)
            is_disputed = seen not in (table, stored)
            if table == seen or (
                is_disputed and self._ask_of_edits([table, stored], [clash]) == KEEP
            ):
                return
        self.tables[name] = table

    def offer_to_clear(self, columns: Mapping[str, Collection[str]]) -> None:
        """`columns` are the keys that the list has a cell for, by part."""
        after = self.after
        cleared: set[leftovers.Spot] = set()
        for left in leftovers.Leftovers(self.stored, self.given, after).find(columns):
            about = [
                (after.part(part).get("case"), key, after.part(part)[key])
                for part, key in left.spots
            ]
            lines = [*filter(None, [left.cause]), *leftovers.in_words(after, left.spots)]
            if self._ask(left.kind, about, lines) == REPLACE:
                cleared.update(left.spots)
        self._clear(cleared)

    def _clear(self, spots: Collection[leftovers.Spot]) -> None:
        parts = {
            part: {k: text for k, text in self.after.part(part).items() if (part, k) not in spots}
            for part in (WHOLE_TAG, *self.after.cases)
        }
        self.after = replace(self.after, texts=parts.pop(WHOLE_TAG), cases=parts)

    def offer_to_remove_other_cases(self) -> None:
        cases = dict(self.after.cases)
        for identity, point in self.after.cases.items():
            if identity in self.stored.cases and identity not in self.given.cases:
                flow = swap_for_language("flow", point.get("flow", "–"))
                line = f"{point_label(point)}: {flow}"
                if self._ask(Kind.DROPPED_CASE, point, [line]) == REPLACE:
                    del cases[identity]
        self.after = replace(self.after, cases=cases)

    def offer_to_drop_the_valve(self) -> None:
        """Where the catalogue's valve would override a value that was given."""
        keys = {key for key in TYPED_VALVE_KEYS if self.given.texts.get(key)}
        if self.tables["curve"] not in (None, self.stored_tables["curve"]):
            keys.add("curve")
        if not keys or "valve" not in self.after.texts:
            return
        self._put_on_the_tag()
        fields = Fields(self.tag.values())
        read_valve(fields, self.catalogues.of(self.tag), needs=set())
        ignored = [each for each in fields.warnings if each.code == "overridden"]
        say = self.tag.project.preferences.formatter().say
        warnings = [say(each) for each in ignored if each.key in keys]
        if not warnings:
            return
        typed = {key: text for key, text in self.after.texts.items() if key in TYPED_VALVE_KEYS}
        values = leftovers.in_words(self.after, [(WHOLE_TAG, key) for key in typed])
        instead = _("Without it, the tag has: %(values)s.") % {"values": "; ".join(values) or "…"}
        about = (self.after.texts["valve"], typed)
        if self._ask(Kind.OVERRIDDEN, about, [*warnings, instead]) == REPLACE:
            self._clear({(WHOLE_TAG, "valve")})
        else:
            self.overridden = warnings

    def _put_on_the_tag(self) -> list[IdentifiedPoint]:
        for name, table in self.tables.items():
            setattr(self.tag, name, table)
        return self.after.apply(self.tag)

    def entry(self) -> Entry:
        points = self._put_on_the_tag()
        before = self.stored.texts | merging.state_of_points(self.stored.points)
        after = self.after.texts | merging.state_of_points(points)
        changes = [
            Change(name, before.get(name, ""), after.get(name, ""))
            for name in after | before
            if not name.startswith("case/") and before.get(name) != after.get(name)
        ]
        for name, table in self.tables.items():
            if table != (stored := self.stored_tables[name]):
                changes.append(Change(name, _in_brief(name, stored), _in_brief(name, table)))
        return Entry(
            self.tag,
            is_new=not self.tag.pk,
            points=points,
            changes=changes,
            overridden=self.overridden,
            edited_by=self.meanwhile.authors if self.meanwhile else [],
        )


def problems_of(
    tag: Tag, points: list[IdentifiedPoint], catalogue: Catalogue
) -> list[tuple[IdentifiedPoint, Message]]:
    """What the sizing would refuse to read, each with its operating point."""
    problems: list[tuple[IdentifiedPoint, Message]] = []
    for point, row in zip(points, complete_rows(tag.records(points)), strict=True):
        try:
            read_case(row.record, catalogue)
        except CaseError as error:
            problems += ((point, problem) for problem in error.problems)
    return problems
