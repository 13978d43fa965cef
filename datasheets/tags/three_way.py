"""Two people editing one tag: a three-way merge of what each started from and ended with."""

from collections import Counter
from collections.abc import Collection, Iterator
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from datasheets.fields.typed_text import swap_for_language
from datasheets.models import Tag
from datasheets.models.tag import free_number, is_unnamed
from datasheets.sheet.figures import STANDARD_CASES
from datasheets.sheet.inputs import TagInput
from datasheets.tags.alternatives import ALTERNATIVES
from datasheets.tags.clashes import Clash, changes_in_words, point_label
from datasheets.tags.merging import UNIT, label_of
from datasheets.tags.spelling import says_the_same, undo_respelling
from datasheets.tags.versions import ROW_UNITS, WHOLE_TAG, Values, Version
from sizing.messages import Message
from sizing.reading.valve import TYPED_VALVE_KEYS
from sizing.size import size_tag

# A set of alternatives is taken from one person, whole. So are these, once the valve is changed.
_THE_VALVE = ("valve", *TYPED_VALVE_KEYS)


class _Sides(NamedTuple):
    """One part of the tag: as it was, as I left it, and as it is stored."""

    was: Values
    own: Values
    other: Values

    def is_contested(self, key: str) -> bool:
        was, own, other = (values.get(key, "") for values in self)
        return was not in (own, other) and not says_the_same(key, own, other)

    def merged(self, key: str) -> str:
        was, own, other = (values.get(key, "") for values in self)
        return other if own == was else own

    def is_mixed(self, keys: Collection[str]) -> bool:
        """Whether these values, merged one by one, would be what neither person meant."""
        return any(map(self.is_contested, keys)) or not any(
            all(says_the_same(key, self.merged(key), side.get(key, "")) for key in keys)
            for side in (self.own, self.other)
        )

    def groups(self) -> list[Collection[str]]:
        """Every key, alone or with those that it must be merged with."""
        groups: list[Collection[str]] = list(ALTERNATIVES)
        if len({values.get("valve") for values in self}) > 1:
            groups = [_THE_VALVE, *(keys for keys in groups if not set(keys) & set(_THE_VALVE))]
        grouped = {key for keys in groups for key in keys}
        return [(key,) for key in self.own | self.other if key not in grouped] + groups


class Merge:
    """Gives `result` and `clashes`. Where there is a clash, the result has mine.

    `tag` lends the project, the catalogue and the curve, and is not changed.
    """

    def __init__(self, tag: Tag, base: Version, mine: Version, theirs: Version) -> None:
        self.tag = tag
        self.base = base
        self.mine = _paired(mine, base, theirs)
        self.theirs = theirs
        self.clashes: list[Clash] = []
        self.result = Version(self._values(WHOLE_TAG), self._cases(), self._row_units())
        self.clashes += self._shared_names()
        if not self.clashes and self._adds_to(self.mine) and self._adds_to(theirs):
            self.clashes += self._broken_cases()

    @property
    def has_their_changes(self) -> bool:
        """Whether the result holds values that my form did not."""
        return self._adds_to(self.mine)

    def _adds_to(self, side: Version) -> bool:
        return any(
            undo_respelling(self.result.part(part), side.part(part)) != self.result.part(part)
            for part in (WHOLE_TAG, *self.result.cases, *side.cases)
        )

    def _sides(self, part: str) -> _Sides:
        was = self.base.part(part)
        return _Sides(was, undo_respelling(was, self.mine.part(part)), self.theirs.part(part))

    def _values(self, part: str) -> Values:
        sides = self._sides(part)
        merged: Values = {}
        for keys in sides.groups():
            if sides.is_mixed(keys):
                merged |= {key: sides.own.get(key, "") for key in keys}
                self.clashes += _differing(sides, part, keys)
            else:
                merged |= {key: sides.merged(key) for key in keys}
        return {key: text for key, text in merged.items() if text}

    def _row_units(self) -> Values:
        """A cell is stored with the unit that its writer saw, so these change no quantity."""
        sides = self._sides(ROW_UNITS)
        keys = sides.own | sides.other
        for key in keys:
            was, own, other = (units.get(key, "") for units in sides)
            if len({was, own, other}) == len(sides):
                self.clashes.append(Clash(label_of(f"{UNIT}/{key}"), own, other, ROW_UNITS, (key,)))
        return {key: unit for key in keys if (unit := sides.merged(key))}

    def _cases(self) -> dict[str, Values]:
        order = self.theirs.cases | self.mine.cases
        if list(self.theirs.cases) == list(self.base.cases):
            order = self.mine.cases | self.theirs.cases
        cases = {identity: point for identity in order if (point := self._case(identity))}
        for identity, point in cases.items():
            others = [other["case"] for other in cases.values() if other is not point]
            is_new = identity not in self.theirs.cases
            if is_new and is_unnamed(point["case"]) and point["case"] in others:
                point["case"] = free_number(point["case"], others)
        return cases

    def _case(self, identity: str) -> Values:
        """Empty if it is removed. A point that one removed and the other changed stays whole."""
        was, own, other = self._sides(identity)
        if not was or (own and other):
            return self._values(identity)
        kept = own or other
        if not kept or undo_respelling(was, kept) == was:
            return {}
        mine, theirs = (
            changes_in_words(was, side) if side else _("removed") for side in (own, other)
        )
        self.clashes.append(Clash(point_label(kept), mine, theirs, identity))
        return own

    def _shared_names(self) -> Iterator[Clash]:
        """Two points that have come by one name, one from each of us."""
        own, other, merged = (
            Counter(point["case"].casefold() for point in version.cases.values())
            for version in (self.mine, self.theirs, self.result)
        )
        for identity, point in self.result.cases.items():
            name = point["case"].casefold()
            is_theirs = self.mine.part(identity).get("case") != point["case"]
            if is_theirs and merged[name] > max(1, own[name], other[name]):
                namesakes = (p for p in self.mine.cases.values() if p["case"].casefold() == name)
                bare = {"case": point["case"]}
                yield Clash(
                    point_label(point),
                    changes_in_words(bare, next(namesakes, bare)),
                    changes_in_words(bare, point),
                    identity,
                    ("case",),
                    _("Two operating points have this name. Rename or remove one."),
                )

    def _problems(self, version: Version) -> dict[str, list[Message]]:
        """What keeps each of its points from being sized, by identity."""
        tag = copy(self.tag)
        points = version.apply(tag)
        given = TagInput.of(tag, points)
        results = size_tag(given.records, given.catalogue, given.limits)
        pairs = zip(points, results, strict=True)
        return {point.identity: list(result.problems) for point, result in pairs}

    def _broken_cases(self) -> Iterator[Clash]:
        """Points that only the merge spoils, as when one lowers p₁ and the other raises p₂."""
        merged = self._problems(self.result)
        if not any(merged.values()):
            return
        sides = (self._problems(self.mine), self._problems(self.theirs))
        formatter = self.tag.project.preferences.formatter()
        for identity, problems in merged.items():
            known = {(each.code, each.key) for side in sides for each in side.get(identity, [])}
            if new := [each for each in problems if (each.code, each.key) not in known]:
                yield self._broken(identity, " ".join(map(formatter.say, new)))

    def _broken(self, identity: str, why: str) -> Clash:
        """Names the changes that are likeliest to be the cause: the point's own come first."""
        parts = (identity, WHOLE_TAG, *self.base.cases, *self.result.cases)
        own, other = (
            next((part for part in parts if side.part(part) != self.base.part(part)), WHOLE_TAG)
            for side in (self.mine, self.theirs)
        )
        return Clash(
            point_label(self.result.cases[identity]),
            changes_in_words(self.base.part(own), self._sides(own).own),
            changes_in_words(self.base.part(other), self.theirs.part(other)),
            other,
            advice=_("With both changes it cannot be sized. %(why)s") % {"why": why},
        )


def _differing(sides: _Sides, part: str, keys: Collection[str]) -> Iterator[Clash]:
    for key in keys:
        own = sides.own.get(key, "")
        other = sides.other.get(key, "")
        if own != other:
            name = key if part == WHOLE_TAG else f"{key}/1/{sides.merged('case')}"
            changed = keys if other == sides.was.get(key, "") else (key,)
            texts = swap_for_language(key, own), swap_for_language(key, other)
            yield Clash(label_of(name), *texts, part, changed)


def _paired(mine: Version, base: Version, theirs: Version) -> Version:
    """Mine, where a point that both added has their identity.

    That is one in the same fixed column of the grid, or with the very same values.
    """
    known = base.cases | mine.cases
    added = {identity: point for identity, point in theirs.cases.items() if identity not in known}
    cases = {}
    for identity, point in mine.cases.items():
        is_new = identity not in base.cases and identity not in theirs.cases
        twins = (each for each, other in added.items() if is_new and _is_twin(point, other))
        twin = next(twins, identity)
        added.pop(twin, None)
        cases[twin] = dict(point)
        if twin in theirs.cases and twin not in base.cases and is_unnamed(point["case"]):
            cases[twin]["case"] = theirs.cases[twin]["case"]  # it may have been renumbered
    return replace(mine, cases=cases)


def _is_twin(own: Values, other: Values) -> bool:
    if is_unnamed(own["case"]) and is_unnamed(other["case"]):
        return own | {"case": other["case"]} == other
    return own == other or (own["case"] == other["case"] and own["case"] in STANDARD_CASES)
