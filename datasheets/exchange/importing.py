"""What a list would change in a project, and applying that whole or not at all."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from catalog.models import Valve
from catalog.valves.lookup import Catalogue, model_key
from datasheets.exchange.lists import ValveList
from datasheets.fields.registry import FIELDS
from datasheets.jobs.requests import request_sizing
from datasheets.models import Project, Tag
from datasheets.models.tag import MAX_POINTS
from datasheets.tags import merging
from datasheets.tags.locking import all_stored
from datasheets.tags.privacy import fluid_refusal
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
_MAX_SHOWN_TAG = 60  # characters


class Problem(NamedTuple):
    row: int
    column: str
    tag: str
    code: str
    message: str


class Change(NamedTuple):
    name: str  # as in `merging.State`
    before: str
    after: str


@dataclass(slots=True)
class Entry:
    """One tag of the list, as it would be stored."""

    tag: Tag
    is_new: bool
    points: list[dict[str, str]] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    lacks: list[str] = field(default_factory=list)  # why it cannot be sized yet


def _tidied(key: str, text: str) -> str:
    """Only notes keep their line breaks and runs of spaces."""
    if key == "notes":
        return text.strip().replace("\r\n", "\n")
    return " ".join(text.split())


def _can_store(key: str, value: object, text: str) -> bool:
    is_too_long = len(text) > FIELDS[key].max_length
    return not (is_too_long or "\0" in text or isinstance(value, list | dict))


def _alternatives(name: str) -> list[str]:
    """The names of a state that say the same in another way, with this one."""
    key, slash, point = name.partition("/")
    for group in _ALTERNATIVES:
        if key in group:
            return [f"{other}{slash}{point}" for other in group]
    return []


def _overlaid(kept: merging.State, listed: merging.State) -> merging.State:
    state = dict(kept)
    for name, text in listed.items():
        for other in _alternatives(name):
            if other not in listed:
                state.pop(other, None)
        state[name] = text
    return state


def _changes(before: merging.State, after: merging.State) -> list[Change]:
    return [
        Change(name, before.get(name, ""), after.get(name, ""))
        for name in after | before
        if not name.startswith("case/") and before.get(name) != after.get(name)
    ]


def _curve_in_brief(curve: object) -> str:
    return "…" if curve else ""


class Plan:
    """What a list would do to a project's tags, which it matches by name.

    With `replacing`, the list is for that one tag, whatever its name. With `whole`, a tag loses
    the values that the list does not give. A position is the index of a record in the list.
    """

    def __init__(
        self,
        project: Project,
        found: ValveList,
        replacing: Tag | None = None,
        *,
        whole: bool = False,
    ) -> None:
        self.project = project
        self.found = found
        self.whole = whole
        self.formatter = project.preferences.formatter()
        self.problems: list[Problem] = []  # these can never be stored
        self.wrong: list[Problem] = []  # these could, as drafts
        groups = self._groups()
        self.valves = self._named_valves()
        self.catalogues: dict[int | None, Catalogue] = {}  # by the id of a tag's valve
        stored = dict.fromkeys(groups, replacing) if replacing else self._stored_tags(groups)
        self.seen = {name: (tag.pk, tag.input_hash) for name, tag in stored.items()}
        self.entries = [
            self._entry(name, positions, stored.get(name)) for name, positions in groups.items()
        ]

    def _named_valves(self) -> dict[str, Valve]:
        """The catalogue's valves that the list names, by `model_key`."""
        records = self.found.records
        named = {model_key(str(record["valve"])) for record in records if "valve" in record}
        if not named:
            return {}
        offered = self.project.valves()
        ids = [pk for pk, model in offered.values_list("pk", "model") if model_key(model) in named]
        wanted = offered.filter(pk__in=ids).select_related("type")
        return {model_key(valve.model): valve for valve in wanted}

    def _stored_tags(self, names: Collection[str]) -> dict[str, Tag]:
        ids = [pk for pk, name in self.project.tags.values_list("pk", "tag") if name in names]
        return {tag.tag: tag for tag in all_stored(ids).values()}

    def _problem(self, position: int, key: str | None, code: str, text: str) -> Problem:
        row, column = self.found.cell(position, key)
        tag = str(self.found.records[position].get("tag", ""))
        return Problem(row, column, tag[:_MAX_SHOWN_TAG], code, text)

    def _fail(self, position: int, key: str, code: str, text: str) -> None:
        self.problems.append(self._problem(position, key, code, text))

    def _groups(self) -> dict[str, list[int]]:
        """The positions of each tag's records, by its name."""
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
            unnamed = "normal" if len(positions) == 1 else f"#{number}"
            case = case_name(record.get("case")) or unnamed
            seen[case] += 1
            point = f"{seen[case]}/{case}"
            points.append(point)
            for key, value in record.items():
                if key == "curve":
                    continue
                text = _tidied(key, case if key == "case" else str(value))
                if not _can_store(key, value, text):
                    why = _("This is too long, or holds a character that cannot be stored.")
                    self._fail(position, key, "unreadable", why)
                    continue
                first = state.setdefault(f"{key}/{point}" if key in CASE_KEYS else key, text)
                if not says_the_same(key, first, text):
                    why = _("It differs from this tag's other rows.")
                    self._fail(position, key, "inconsistent", why)
        self._respell_valve(state, positions[0])
        if why := fluid_refusal(self.project, state.get("fluid", "")):
            self._fail(positions[0], "fluid", "unknown_fluid", why)
        return state, points

    def _respell_valve(self, state: merging.State, position: int) -> None:
        """Writes the valve's model as the catalogue does."""
        model = state.get("valve")
        if not model:
            return
        if valve := self.valves.get(model_key(model)):
            state["valve"] = valve.model
        else:
            why = _("That valve is not in the catalogue. Pick another.")
            self._fail(position, "valve", "unknown_valve", why)

    def _entry(self, name: str, positions: list[int], stored: Tag | None) -> Entry:
        """Changes the tag in memory only."""
        tag = stored or Tag()
        tag.project = self.project
        before = merging.state_of(tag, tag.stored_points()) if stored else {}
        listed, point_names = self._listed(name, positions)
        after = _overlaid({} if self.whole else before, spelled_as(before, listed))
        tag.valve = self.valves.get(model_key(after.get("valve", "")), tag.valve)
        points = merging.apply_state(tag, after)
        entry = Entry(tag, is_new=stored is None, points=points, changes=_changes(before, after))

        curve = self._curve(tag, positions)
        if curve != tag.curve:
            entry.changes.append(
                Change("curve", _curve_in_brief(tag.curve), _curve_in_brief(curve))
            )
            tag.curve = curve

        if len(entry.points) > MAX_POINTS:
            why = _("A tag has at most %(most)s operating points.") % {"most": MAX_POINTS}
            self._fail(positions[0], "case", "out_of_range", why)
        elif entry.changes:
            self._check(entry, dict(zip(point_names, positions, strict=True)), positions[0])
        return entry

    def _curve(self, tag: Tag, positions: list[int]) -> object:
        """The first that the tag's records give, or else what the tag is left with."""
        for position in positions:
            if "curve" in self.found.records[position]:
                return self.found.records[position]["curve"]
        return None if self.whole else tag.curve

    def _check(self, entry: Entry, positions: Mapping[str, int], first: int) -> None:
        """Sorts what sizing would refuse into what the list got wrong, and what the tag lacks.

        `positions` are by operating point. One that the list does not give is reported at `first`.
        """
        tag = entry.tag
        if tag.valve_id not in self.catalogues:
            self.catalogues[tag.valve_id] = tag.catalogue()
        changed = {change.name.partition("/")[0] for change in entry.changes}
        lacking: list[Message] = []
        for row in complete_rows(tag.records(entry.points)):
            try:
                read_case(row.record, self.catalogues[tag.valve_id])
            except CaseError as error:
                position = positions.get(f"1/{row.record['case']}", first)
                for problem in error.problems:
                    if problem.code in WRONG and problem.key in changed:
                        why = self.formatter.say(problem)
                        self.wrong.append(self._problem(position, problem.key, problem.code, why))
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
        edits = ((entry.tag, entry.points) for entry in self.entries if entry.changes)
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
