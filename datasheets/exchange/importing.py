"""What a list would change in a project, and applying that whole or not at all."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from catalog.valves.lookup import Catalogue, model_key
from datasheets.exchange.lists import ValveList
from datasheets.fields.registry import FIELDS
from datasheets.jobs.requests import request_sizing
from datasheets.models import Project, Tag
from datasheets.models.tag import MAX_POINTS
from datasheets.tags import merging
from datasheets.tags.locking import all_stored
from datasheets.tags.saving import save_tags
from datasheets.tags.spelling import says_the_same, spelled_as
from sizing.keys import CASE_KEYS
from sizing.messages import CaseError, Message
from sizing.reading.case import read_case
from sizing.reading.tags import case_name, complete_rows

# A value that is wrong stops the import. One that is only lacking makes a draft.
WRONG = frozenset({"unreadable", "ambiguous_unit", "out_of_range", "inconsistent"})
# A new value of one of these replaces the others.
_ALTERNATIVES = (("p2", "dp"), ("density", "specific_gravity"), ("rated_kv", "rated_cv"))


class Problem(NamedTuple):
    row: int
    column: str
    tag: str
    code: str
    message: str


@dataclass(slots=True)
class Entry:
    tag: Tag
    is_new: bool
    points: list[dict[str, str]] = field(default_factory=list)
    changes: list[tuple[str, str, str]] = field(default_factory=list)  # name, before, after
    lacks: list[str] = field(default_factory=list)


class Plan:
    """With `replacing`, that one tag becomes what the list holds, and nothing else."""

    def __init__(
        self,
        project: Project,
        found: ValveList,
        replacing: Tag | None = None,
        *,
        whole: bool = False,
    ) -> None:
        self.project, self.found, self.whole = project, found, whole
        self.formatter = project.preferences.formatter()
        self.problems: list[Problem] = []  # these can never be stored
        self.wrong: list[Problem] = []  # these could, as drafts
        groups = self._groups()
        named = {model_key(str(record["valve"])) for record in found.records if "valve" in record}
        offered = project.valves().values_list("pk", "model") if named else ()
        wanted = project.valves().filter(
            pk__in=[pk for pk, model in offered if model_key(model) in named]
        )
        self.valves = {model_key(valve.model): valve for valve in wanted.select_related("type")}
        self.catalogues: dict[int | None, Catalogue] = {}
        ids = [pk for pk, name in project.tags.values_list("pk", "tag") if name in groups]
        stored = (
            dict.fromkeys(groups, replacing)
            if replacing
            else {t.tag: t for t in all_stored(ids).values()}
        )
        self.seen = {name: (tag.pk, tag.input_hash) for name, tag in stored.items()}
        self.entries = [
            self._entry(name, positions, stored.get(name)) for name, positions in groups.items()
        ]

    def _problem(self, position: int, key: str | None, code: str, text: str) -> Problem:
        row, column = self.found.cell(position, key)
        return Problem(
            row, column, str(self.found.records[position].get("tag", ""))[:60], code, text
        )

    def _fail(self, position: int, key: str, code: str, text: str) -> None:
        self.problems.append(self._problem(position, key, code, text))

    def _groups(self) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for position, record in enumerate(self.found.records):
            if name := " ".join(str(record.get("tag", "")).split()):
                groups.setdefault(name, []).append(position)
            else:
                self._fail(position, "tag", "missing", _("It has no tag."))
        return groups

    def _listed(self, name: str, positions: list[int]) -> tuple[merging.State, list[str]]:
        """The list's values for one tag, and the name of each row's operating point."""
        state: merging.State = {}
        points = []
        seen: Counter[str] = Counter()
        for number, position in enumerate(positions, 1):
            record = self.found.records[position] | {"tag": name}
            case = case_name(record.get("case")) or (
                "normal" if len(positions) == 1 else f"#{number}"
            )
            seen[case] += 1
            points.append(f"{seen[case]}/{case}")
            for key, value in record.items():
                text = (case if key == "case" else str(value)).strip().replace("\r\n", "\n")
                text = text if key == "notes" else " ".join(text.split())
                if key == "curve":
                    continue
                if (
                    len(text) > FIELDS[key].max_length
                    or "\0" in text
                    or isinstance(value, list | dict)
                ):
                    self._fail(
                        position,
                        key,
                        "unreadable",
                        _("This is too long, or holds a character that cannot be stored."),
                    )
                elif not says_the_same(
                    key,
                    state.setdefault(f"{key}/{points[-1]}" if key in CASE_KEYS else key, text),
                    text,
                ):
                    self._fail(
                        position, key, "inconsistent", _("It differs from this tag's other rows.")
                    )
        if model := state.get("valve"):
            if valve := self.valves.get(model_key(model)):
                state["valve"] = valve.model
            else:
                self._fail(
                    positions[0],
                    "valve",
                    "unknown_valve",
                    _("That valve is not in the catalogue. Pick another."),
                )
        return state, points

    def _entry(self, name: str, positions: list[int], stored: Tag | None) -> Entry:
        tag = stored or Tag()
        tag.project = self.project
        before = merging.state_of(tag, tag.stored_points()) if stored else {}
        listed, point_names = self._listed(name, positions)
        after = {} if self.whole else dict(before)
        for each, text in spelled_as(before, listed).items():
            key, slash, point = each.partition("/")
            for other in (other for group in _ALTERNATIVES if key in group for other in group):
                if f"{other}{slash}{point}" not in listed:
                    after.pop(f"{other}{slash}{point}", None)
            after[each] = text
        tag.valve = self.valves.get(model_key(after.get("valve", "")), tag.valve)
        entry = Entry(tag, stored is None, merging.apply_state(tag, after))
        names = (
            each
            for each in after | before
            if not each.startswith("case/") and before.get(each) != after.get(each)
        )
        entry.changes = [(each, before.get(each, ""), after.get(each, "")) for each in names]
        curve = next(
            (r["curve"] for n in positions if "curve" in (r := self.found.records[n])),
            None if self.whole else tag.curve,
        )
        if curve != tag.curve:
            entry.changes.append(("curve", "…" * bool(tag.curve), "…" * bool(curve)))
            tag.curve = curve
        if len(entry.points) > MAX_POINTS:
            self._fail(
                positions[0],
                "case",
                "out_of_range",
                _("A tag has at most %(most)s operating points.") % {"most": MAX_POINTS},
            )
        elif entry.changes:
            self._check(entry, dict(zip(point_names, positions, strict=True)), positions[0])
        return entry

    def _check(self, entry: Entry, rows: Mapping[str, int], first: int) -> None:
        tag = entry.tag
        if tag.valve_id not in self.catalogues:
            self.catalogues[tag.valve_id] = tag.catalogue()
        changed = {name.partition("/")[0] for name, _before, _after in entry.changes}
        lacking: list[Message] = []
        for row in complete_rows(tag.records(entry.points)):
            try:
                read_case(row.record, self.catalogues[tag.valve_id])
            except CaseError as error:
                position = rows.get(f"1/{row.record['case']}", first)
                for problem in error.problems:
                    if problem.code in WRONG and problem.key in changed:
                        self.wrong.append(
                            self._problem(
                                position, problem.key, problem.code, self.formatter.say(problem)
                            )
                        )
                    else:
                        lacking.append(problem)
        entry.lacks = list(dict.fromkeys(map(self.formatter.say, lacking)))
        if not entry.points:
            entry.lacks.append(_("Enter an operating point first."))

    def errors(self) -> list[Problem]:
        return sorted(set(self.problems + self.wrong))

    def counts(self) -> dict[str, int]:
        created = sum(entry.is_new for entry in self.entries)
        updated = sum(bool(entry.changes) for entry in self.entries) - created
        return {
            "created": created,
            "updated": updated,
            "unchanged": len(self.entries) - created - updated,
        }

    @transaction.atomic
    def apply(self, user: User, source: str) -> None:
        assert not self.problems
        edits: Iterable[tuple[Tag, list[dict[str, str]]]] = (
            (e.tag, e.points) for e in self.entries if e.changes
        )
        if save_tags(edits, user, source):
            request_sizing(self.project)

    def held(self) -> "Plan":
        """Inside a transaction: this plan, or a new one if its tags have changed since.

        Planning is the slow part, and would keep everyone else from saving if it held the locks.
        """
        Project.objects.select_for_update(no_key=True).values("pk").get(pk=self.project.pk)
        names = {entry.tag.tag for entry in self.entries}
        tags = self.project.tags.order_by("pk").select_for_update(no_key=True)
        now = {
            name: (pk, version)
            for name, pk, version in tags.values_list("tag", "pk", "input_hash")
            if name in names
        }
        return self if now == self.seen else Plan(self.project, self.found)
