"""The questions of a preview as its page shows them, and what its form sends back."""

from typing import NamedTuple

from django.http import QueryDict
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from datasheets.exchange.updates.baseline import Baseline
from datasheets.exchange.updates.questions import (
    KEEP,
    MUST_BE_ANSWERED,
    REPLACE,
    Kind,
    Question,
    Questions,
)

# The form's fields.
VERSIONS = "versions"
FINGERPRINTS = "fingerprints"
ANSWER = "answer-"  # then a question's name, or a kind
# Of each kind. A form may have only so many fields, so the rest take the answer for all.
MOST_SHOWN = 100
_FEW = 10


class _Wording(NamedTuple):
    title: Promise
    keep: Promise | str = ""  # these two are empty where each question has its own choices
    replace: Promise | str = ""


_KEEP_THEM = _("Keep the stored values")
_CLEAR_THEM = _("Clear them")
_WORDING = {
    Kind.EDITED: _Wording(
        _("Someone changed the same values after this page was first shown"),
        _("Keep what they saved"),
        _("Overwrite it"),
    ),
    Kind.GONE: _Wording(
        _("Renamed or moved to the bin after this page was first shown"),
        _("Leave them out of the import"),
        _("Add them as new tags"),
    ),
    Kind.SIMILAR_TAG: _Wording(_("Is it the same tag, spelt another way?")),
    Kind.WHICH_CASE: _Wording(_("Which case is meant?")),
    Kind.FLUID_CHANGED: _Wording(
        _("The fluid changes, but properties typed for the old one would still be used"),
        _KEEP_THEM,
        _CLEAR_THEM,
    ),
    Kind.OVERRIDDEN: _Wording(
        _("The catalogue valve overrides these values"),
        _("Keep the catalogue valve"),
        _("Drop it, and use the typed values"),
    ),
    Kind.EMPTIED: _Wording(_("Empty in the list, but filled in the tag"), _KEEP_THEM, _CLEAR_THEM),
    Kind.OUTDATED: _Wording(_("Typed values that may no longer hold"), _KEEP_THEM, _CLEAR_THEM),
    Kind.DROPPED_CASE: _Wording(
        _("Cases that the list does not have"), _("Keep these cases"), _("Remove these cases")
    ),
    Kind.DROPPED_TAG: _Wording(
        _("Tags that the list does not have"), _("Keep these tags"), _("Move them to the bin")
    ),
}


class Reply(NamedTuple):
    """What a preview's form sends back. Without a `baseline`, its sender was asked nothing."""

    baseline: Baseline | None
    fingerprints: set[str]
    answers: dict[str, str]

    @classmethod
    def read(cls, data: QueryDict) -> "Reply":
        return cls(
            baseline=Baseline.read(data.get(VERSIONS, "")) if VERSIONS in data else None,
            fingerprints=set(data.get(FINGERPRINTS, "").split()),
            answers={
                name.removeprefix(ANSWER): data.get(name, "")
                for name in data
                if name.startswith(ANSWER)
            },
        )

    def agrees_to(self, questions: Questions, fingerprints: set[str]) -> bool:
        """Whether its sender has been shown all that, and has answered what must be answered."""
        return not self.baseline or (fingerprints <= self.fingerprints and not questions.any_open)


class Row(NamedTuple):
    question: Question
    choices: dict[str, str]
    chosen: str  # for this one alone
    is_open: bool


class Group(NamedTuple):
    """The questions of one kind, with one answer for all."""

    kind: Kind
    title: str
    choices: dict[str, str]
    chosen: str
    rows: list[Row]
    total: int
    is_open: bool

    @property
    def unlisted(self) -> int:
        return self.total - len(self.rows)

    @property
    def is_folded(self) -> bool:
        """A list of a few tags leaves out all the others, which is seldom news."""
        return self.kind is Kind.DROPPED_TAG and self.total > _FEW and self.chosen == KEEP


def groups_of(questions: Questions) -> list[Group]:
    return [_group(kind, questions) for kind, asked in questions.asked.items() if asked]


def _group(kind: Kind, questions: Questions) -> Group:
    wording = _WORDING[kind]
    usual = {KEEP: str(wording.keep), REPLACE: str(wording.replace)}
    # What still needs an answer of its own, or has one, must be on the page.
    asked = sorted(
        questions.asked[kind],
        key=lambda each: not (questions.answers.get(each.name) or questions.is_open(each)),
    )
    shown = {each.name for each in asked[:MOST_SHOWN]}
    rows = [
        Row(
            each,
            choices=dict(each.choices or usual),
            chosen=questions.answers.get(each.name, ""),
            is_open=questions.is_open(each),
        )
        for each in questions.asked[kind]
        if each.name in shown
    ]
    return Group(
        kind,
        title=str(wording.title),
        choices={value: label for row in rows for value, label in row.choices.items()},
        chosen=questions.answers.get(kind) or ("" if kind in MUST_BE_ANSWERED else KEEP),
        rows=rows,
        total=len(asked),
        is_open=any(map(questions.is_open, asked)),
    )
