"""What an import's preview would ask. The API cannot ask, so it says what it did."""

from collections.abc import Collection, Iterator
from typing import Literal

from datasheets.exchange.updates.questions import REPLACE, Kind, Questions

# What a caller may have cleared, by naming it in `?clear=`. Otherwise what is stored stays.
ClearInTag = Literal["fluid_changed", "outdated", "overridden"]
ClearInList = Literal[ClearInTag, "emptied", "dropped_case", "dropped_tag"]

_WHAT_WAS_DONE = {
    Kind.SIMILAR_TAG: "Taken for another tag.",
    Kind.WHICH_CASE: "Taken for the case “normal” if it is a lone unnamed row, else for a new one.",
    Kind.FLUID_CHANGED: "The old fluid's properties are still used. To remove them: ?clear={code}.",
    Kind.OUTDATED: "To remove them: ?clear={code}.",
    Kind.OVERRIDDEN: "To use your values, and drop the catalogue's valve: ?clear={code}.",
    Kind.EMPTIED: "Its cell is empty, and the old value stays. To remove it: ?clear={code}.",
    Kind.DROPPED_CASE: "The list lacks this case, and it stays. To remove it: ?clear={code}.",
    Kind.DROPPED_TAG: "The list lacks this tag, and it stays. To bin it: ?clear={code}.",
}
OF_A_LIST = tuple(_WHAT_WAS_DONE)
# A request for one tag is not expected to repeat all that is stored.
OF_A_TAG = tuple(kind for kind in OF_A_LIST if kind not in (Kind.DROPPED_CASE, Kind.DROPPED_TAG))


def answers_to_clear(codes: Collection[str]) -> dict[str, str]:
    return dict.fromkeys(codes, REPLACE)


def notices(questions: Questions, kinds: Collection[Kind]) -> Iterator[dict[str, str]]:
    """Each in the shape of `schemas.Notice`."""
    for kind in kinds:
        for question in questions.kept(kind):
            lines = [*filter(None, question.lines), _WHAT_WAS_DONE[kind].format(code=kind)]
            yield {"code": kind, "tag": question.tag, "message": "\n".join(lines)}
