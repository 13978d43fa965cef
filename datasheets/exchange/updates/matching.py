"""Which stored tag and case a list means, where it does not spell them as they are stored."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from datasheets.exchange.updates.questions import NEW, Kind, Question, Questions
from datasheets.sheet.figures import case_label
from datasheets.tags.versions import Values
from sizing.words import fold

SAME = "same"
EVERY_CASE = "every"
IN_ORDER = "order"
_MOST_ALIKE = 5
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9])")


def _skeletons(name: str) -> set[str]:
    """FV-1, fv 1 and FV_001 have one in common."""
    return {fold(name) or name, fold(_LEADING_ZEROS.sub("", name)) or name}


def tags_meant(
    listed: Iterable[str], stored: Collection[str], questions: Questions
) -> dict[str, str]:
    """By each name in the list: itself, or a like one in the project or higher in the list."""
    known: defaultdict[str, list[str]] = defaultdict(list)

    def note(name: str) -> None:
        for skeleton in _skeletons(name):
            known[skeleton].append(name)

    for name in stored:
        note(name)
    meant = {name: name for name in listed}
    for name in (name for name in meant if name not in stored):
        alike = sorted({other for each in _skeletons(name) for other in known[each][:_MOST_ALIKE]})
        if alike:
            meant[name] = _ask_tag(name, alike, questions)
        if meant[name] == name:
            note(name)
    return meant


def _ask_tag(name: str, alike: Sequence[str], questions: Questions) -> str:
    if len(alike) == 1:
        names = {SAME: alike[0]}
        choices = {SAME: _("It is the same tag")}
    else:
        names = {f"tag:{other}": other for other in alike}
        choices = names.copy()
    choices[NEW] = _("It is another tag")
    line = _("It looks like %(names)s.") % {"names": ", ".join(alike)}
    question = Question(Kind.SIMILAR_TAG, name, list(alike), [line], choices, usual=NEW)
    return names.get(questions.ask(question), name)


class ListedCase(NamedTuple):
    name: str  # as listed, or else the one that it would be stored under
    is_named: bool
    row: int


class CaseMatcher:
    """For one tag. `stored` are its cases by identity."""

    def __init__(self, tag: str, stored: Mapping[str, Values], questions: Questions) -> None:
        self.tag = tag
        self.names = {identity: point["case"] for identity, point in stored.items()}
        self.free = self.names.copy()
        self.questions = questions

    def match(self, rows: Sequence[ListedCase]) -> list[list[str]]:
        """For each row, the identities of the cases that it is for: none if it is a new one."""
        found: list[list[str]] = [[] for _row in rows]
        is_as_stored = [row.name for row in rows] == list(self.names.values())
        for spelling in (str, _without_case_or_spaces):
            for place, row in enumerate(rows):
                if not found[place] and (row.is_named or is_as_stored):
                    alike = (
                        i for i, name in self.free.items() if spelling(name) == spelling(row.name)
                    )
                    found[place] = self._take(list(alike)[:1])
        for place, row in enumerate(rows):
            if not found[place]:
                found[place] = self._take(self._ask(row, place, len(rows)))
        return found

    def _take(self, identities: list[str]) -> list[str]:
        for identity in identities:
            del self.free[identity]
        return identities

    def _ask(self, row: ListedCase, place: int, rows: int) -> list[str]:
        """Asks of a row without a name, and of “Start-up” beside “Startup”."""
        offered = {
            identity: name
            for identity, name in self.free.items()
            if not row.is_named or _skeletons(name) & _skeletons(row.name)
        }
        if not offered:
            return []
        meant = {f"case:{name}": [identity] for identity, name in reversed(offered.items())}
        choices = {f"case:{name}": case_label(name) for name in offered.values()}
        if not row.is_named and rows == 1 and len(offered) > 1:
            meant[EVERY_CASE] = list(offered)
            choices[EVERY_CASE] = _("Every case")
        elif not row.is_named and rows == len(self.names) > 1:
            identity = list(self.names)[place]
            if identity in offered:
                meant[IN_ORDER] = [identity]
                choices[IN_ORDER] = _("The cases in their order")
        usual = f"case:{row.name}"
        if usual not in choices or row.name.startswith("#"):
            choices[NEW] = _("A new case")
        text = (
            _("Row %(row)s has the case “%(name)s”, and the tag has: %(names)s.")
            if row.is_named
            else _("Row %(row)s names no case, and the tag has: %(names)s.")
        )
        names = ", ".join(map(case_label, self.names.values()))
        line = text % {"row": row.row, "name": row.name, "names": names}
        about = (place, row.name, list(self.names.values()))
        question = Question(Kind.WHICH_CASE, self.tag, about, [line], choices, usual)
        return meant.get(self.questions.ask(question), [])


def _without_case_or_spaces(name: str) -> str:
    return "".join(name.casefold().split())
