"""A tag while its lines are being proposed."""

from typing import NamedTuple

from sizing.completion.origins import LineOrigin
from sizing.findings import sentence
from sizing.keys import is_blank
from sizing.mechanical.design import Design
from sizing.messages import Label, Message, Param
from sizing.messages import gettext_noop as _
from sizing.specification.specify import SizedTag
from sizing.standards.demands import Demands


class Proposal(NamedTuple):
    """A line's text, which reads back as typed input. A usual value is in English."""

    text: str
    reason: tuple[Message, ...]
    origin: LineOrigin = LineOrigin.PROPOSAL


class Gap(NamedTuple):
    """A line that stays empty."""

    key: str
    why: Message
    asks: str  # the key of the line that a person can fill to close it; empty if there is none


class Draft:
    """`demands` are those of the sheet as it is expected to end up."""

    def __init__(self, tag: SizedTag, bare: Design, demands: Demands) -> None:
        self.tag = tag
        self.demands = demands
        self.proposals: dict[str, Proposal] = {}
        self.gaps: list[Gap] = []
        self._bare = bare
        self._design: Design | None = bare

    @property
    def design(self) -> Design:
        """With all that is proposed so far."""
        if self._design is None:
            texts = {key: proposal.text for key, proposal in self.proposals.items()}
            self._design = self._bare.with_lines(texts)
        return self._design

    def is_empty(self, key: str) -> bool:
        """A dash, a hold and "by maker" are all answers, and are never replaced."""
        is_typed = not is_blank(self.tag.values.get(key)) or self._bare.lines.text(key)
        return not is_typed and key not in self.proposals

    def put(self, key: str, proposal: Proposal) -> None:
        """Only an empty line takes it."""
        if self.is_empty(key):
            self.proposals[key] = proposal
            self._design = None

    def propose(self, key: str, text: str, reason: str, **params: Param) -> None:
        """With a reason of one sentence."""
        self.put(key, Proposal(text, (sentence(reason, **params),)))

    def withdraw(self, keys: list[str]) -> None:
        """Takes those proposals back."""
        for key in keys:
            del self.proposals[key]
        self._design = None

    def leave(self, key: str, why: Message, asks: str | None = None) -> None:
        """Notes why an empty line stays so. It asks for itself, unless `asks` is given."""
        if self.is_empty(key):
            self.gaps.append(Gap(key, why, key if asks is None else asks))

    def lacks(self, key: str, needed: str) -> None:
        """Notes that an empty line waits for another, which is empty or not understood."""
        said = sentence(_("“{label}” cannot be proposed without it."), label=Label(key))
        if cause := next((gap for gap in self.gaps if gap.key == needed), None):
            self.leave(key, said if cause.asks else cause.why, cause.asks)
        elif self.is_empty(needed):
            self.leave(key, said, needed)
        else:
            template = _("{label}: nothing is proposed until “{other}” is settled.")
            self.leave(key, sentence(template, label=Label(key), other=Label(needed)), "")
