"""A finding: one thing that is amiss with a tag, or that was assumed of it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from sizing.messages import Formatter, Message, Param, param_from_stored
from sizing.messages import gettext_noop as _

SCREENING = _("Screening checks from public tables, which the maker confirms.")

# The codes of the findings that say the same of each of their keys.
ABOUT_MANY_LINES = ("incomplete", "on_hold", "outdated")


class Level(StrEnum):
    """How much a finding matters, the worst first."""

    STOP = _("stop")  # it cannot work, or is unsafe
    CAUTION = _("caution")  # an engineer should look
    NOTE = _("note")  # an assumption

    @property
    def rank(self) -> int:
        """0 for the worst."""
        return list(Level).index(self)


class Purpose(StrEnum):
    """What a sheet is issued for."""

    REVIEW = "review"
    ENQUIRY = "enquiry"
    PURCHASE = "purchase"
    AS_PURCHASED = "as_purchased"

    @property
    def is_binding(self) -> bool:
        """Hardware is bought from it, so nothing may be left open."""
        return self in (Purpose.PURCHASE, Purpose.AS_PURCHASED)


@dataclass(frozen=True, slots=True)
class Acceptance:
    """An engineer's word that a finding may stand. Its field names are a stored format."""

    code: str
    basis: Mapping[str, str]  # the finding's, when it was accepted
    reason: str
    who: str
    user: int  # the id of `who`
    day: str  # in ISO 8601

    def covers(self, finding: "Finding") -> bool:
        """Whether it is that finding still, on the same values."""
        return self.code == finding.code and self.basis == finding.basis


@dataclass(frozen=True, slots=True)
class Finding:
    """Its `code` is stable. So is what goes into its `basis`, or stored acceptances would lapse."""

    code: str
    level: Level
    keys: tuple[str, ...]  # the fields that it rests on; it is shown at the first
    sentences: tuple[Message, ...]  # what is amiss, and then what would cure it
    # The values that it rests on. A check gives its figures, and `specify` adds the typed texts.
    basis: Mapping[str, str] = field(default_factory=dict)
    cases: tuple[Param, ...] = ()  # their names, unless it is about them all
    is_error: bool = False  # a case cannot be sized, which nobody can accept
    acceptance: Acceptance | None = None

    @property
    def name(self) -> str:
        """What tells it from the tag's other findings, whatever its figures."""
        return "_".join((self.code, *self.keys[:1]))

    @property
    def is_open(self) -> bool:
        """Someone has yet to attend to it."""
        return self.level is not Level.NOTE and self.acceptance is None

    @property
    def holds_up(self) -> bool:
        """It keeps the tag from being checked, approved or issued."""
        return self.level is Level.STOP and self.acceptance is None

    def text(self, formatter: Formatter) -> str:
        """Its sentences. One that ends with a label such as "min." has one full stop."""
        said = map(formatter.say, self.sentences)
        return " ".join(each[:-1] if each.endswith("..") else each for each in said)

    def say(self, formatter: Formatter) -> str:
        """Its text, after the cases that it is about."""
        text = self.text(formatter)
        cases = ", ".join(map(formatter.word, self.cases))
        return f"[{cases}] {text}" if cases else text

    def published(self, formatter: Formatter) -> dict[str, Any]:
        """The object in the JSON of commands and routes. Its keys are a promise."""
        accepted = None
        if given := self.acceptance:
            accepted = {"reason": given.reason, "by": given.who, "on": given.day}
        return {
            "code": self.code,
            "level": self.level.value,
            "keys": list(self.keys),
            "message": self.say(formatter),
            "accepted": accepted,
        }

    def stored(self) -> dict[str, Any]:
        """The finding as plain data, fit for JSON."""
        return asdict(self)

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "Finding":
        """The finding that `stored` gave this data for."""
        return cls(
            code=data["code"],
            level=Level(data["level"]),
            keys=tuple(data["keys"]),
            sentences=tuple(map(Message.from_stored, data["sentences"])),
            basis=data["basis"],
            cases=tuple(map(param_from_stored, data["cases"])),
            is_error=data["is_error"],
            acceptance=data["acceptance"] and Acceptance(**data["acceptance"]),
        )


def sentence(template: str, **params: Param) -> Message:
    """One sentence of a finding, or of a figure's working."""
    return Message("", template, params)


def figures_of(digits: int, /, **figures: float | None) -> dict[str, str]:
    """For a finding's basis, to that many digits: a change that nobody can see is none."""
    return {name: f"{value:.{digits}g}" for name, value in figures.items() if value is not None}


def finding(
    code: str, level: Level, keys: tuple[str, ...], *sentences: Message, **figures: float | None
) -> Finding:
    """`figures` are what it rests on beside the texts of `keys`, such as a material's limit."""
    return Finding(code, level, tuple(dict.fromkeys(keys)), sentences, figures_of(5, **figures))
