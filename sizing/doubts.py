"""Doubts about how a tag's file was read. Each is a finding until someone confirms it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sizing.messages import Message
from sizing.result import Result

CODE = "read_with_doubt"


@dataclass(frozen=True, slots=True)
class TagDoubt:
    """Its field names are a stored format."""

    message: Message  # its key is the field in doubt, or None for a whole row
    cases: tuple[str, ...]  # the names of those that rest on it; none if the whole tag does

    def stored(self) -> dict[str, Any]:
        """As plain data, fit for JSON."""
        return {"message": self.message.stored(), "cases": list(self.cases)}

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "TagDoubt":
        """The doubt that `stored` gave this data for."""
        return cls(Message.from_stored(data["message"]), tuple(data["cases"]))


def warn_of(doubts: Sequence[TagDoubt], results: Sequence[Result]) -> None:
    """Adds each to the warnings of its cases, or of all if those have been renamed."""
    for doubt in doubts:
        own = [result for result in results if (result.case or "normal") in doubt.cases]
        for result in own or results:
            result.warnings += (doubt.message,)
