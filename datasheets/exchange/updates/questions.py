"""What a preview asks before it writes, and the answers that it has been given."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from common.cache_keys import digest

# Answers. Where nobody is asked, as in the API, each question gets its `usual` one.
KEEP = "keep"  # what is stored stays
REPLACE = "replace"  # it is cleared, removed or overwritten
NEW = "new"  # another tag, or another case
_DIGITS = 16


class Kind(StrEnum):
    """In the order in which they are shown."""

    EDITED = "edited"  # someone changed the same value after the preview
    GONE = "gone"  # or renamed the tag, or moved it to the bin
    SIMILAR_TAG = "similar_tag"
    WHICH_CASE = "which_case"
    FLUID_CHANGED = "fluid_changed"
    OVERRIDDEN = "overridden"
    EMPTIED = "emptied"
    OUTDATED = "outdated"
    DROPPED_CASE = "dropped_case"
    DROPPED_TAG = "dropped_tag"


# No answer to these is safe enough to be chosen for the user.
MUST_BE_ANSWERED = frozenset(
    {Kind.EDITED, Kind.GONE, Kind.SIMILAR_TAG, Kind.WHICH_CASE, Kind.FLUID_CHANGED}
)


def fingerprint(*parts: object) -> str:
    """Stands in a form for something that its page showed."""
    return digest(*parts)[:_DIGITS]


@dataclass(frozen=True)
class Question:
    kind: Kind
    tag: str
    about: object  # the values in question, in no language: if they change, it is a new question
    lines: Sequence[str]  # the same in words
    choices: Mapping[str, str] = field(default_factory=dict)  # labels, if not its kind's own
    usual: str = KEEP

    @cached_property
    def name(self) -> str:
        return fingerprint(self.kind, self.tag, self.about)


class Questions:
    """Notes each question as it comes up. `answers` are by a question's name, or by its kind."""

    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        self.answers = answers or {}
        self.asked: dict[Kind, list[Question]] = {kind: [] for kind in Kind}

    def ask(self, question: Question) -> str:
        self.asked[question.kind].append(question)
        return self.answer_to(question) or question.usual

    def answer_to(self, question: Question) -> str:
        """Empty if there is none that fits."""
        answer = self.answers.get(question.name) or self.answers.get(question.kind, "")
        return answer if answer in (question.choices or (KEEP, REPLACE)) else ""

    def is_open(self, question: Question) -> bool:
        return question.kind in MUST_BE_ANSWERED and not self.answer_to(question)

    @property
    def any_open(self) -> bool:
        return any(self.is_open(each) for asked in self.asked.values() for each in asked)

    def kept(self, kind: Kind) -> list[Question]:
        return [each for each in self.asked[kind] if self.answer_to(each) != REPLACE]

    def fingerprints(self, kinds: Iterable[Kind] = Kind) -> set[str]:
        asked = filter(None, (self.asked[kind] for kind in kinds))
        return {fingerprint(sorted(each.name for each in of_kind)) for of_kind in asked}

    def must_have_been_shown(self) -> set[str]:
        """An answer for all of a kind holds only for those that were on the page."""
        acted_on = (kind for kind in Kind if len(self.kept(kind)) < len(self.asked[kind]))
        return self.fingerprints({*MUST_BE_ANSWERED, Kind.OVERRIDDEN, *acted_on})
