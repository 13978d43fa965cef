"""The doubts about a list, for its preview, where each can be ticked as read rightly."""

from collections.abc import Collection
from typing import NamedTuple

from common.cache_keys import digest
from common.files.ledger import Doubt
from common.files.showing import cell_id
from datasheets.exchange.valve_list import ValveList
from sizing.messages import Formatter

_MOST_NAMED = 8  # tags beside a doubt


class DoubtRow(NamedTuple):
    name: str
    cell: str
    cell_id: str
    why: str
    tags: str
    is_confirmed: bool


def _name(doubt: Doubt) -> str:
    """So that a tick is for the doubt that was shown, and not for another about that cell."""
    return digest(Formatter().say(doubt.message))[:16]


def doubt_rows(
    found: ValveList, confirmed: Collection[str], formatter: Formatter
) -> list[DoubtRow]:
    """Those that no tag will carry come first, since this is the one place that shows them."""
    numbers = {ledger.worksheet.name: number for number, ledger in enumerate(found.ledgers)}
    return [
        DoubtRow(
            name=_name(doubt),
            cell=formatter.word(doubt.message.params["cell"]),
            cell_id=cell_id(numbers[doubt.worksheet], doubt.row, doubt.column),
            why=formatter.word(doubt.message.params["why"]),
            tags=", ".join(tags[:_MOST_NAMED]) + ("…" if len(tags) > _MOST_NAMED else ""),
            is_confirmed=_name(doubt) in confirmed,
        )
        for doubt, tags in sorted(found.doubts(), key=lambda each: bool(each[1]))
    ]


def drop_confirmed(found: ValveList, confirmed: Collection[str]) -> None:
    """The tags that are imported from it will not carry those."""
    ticked = {id(doubt) for doubt, _tags in found.doubts() if _name(doubt) in confirmed}
    for draft in found.drafts if ticked else ():
        draft.doubts = [doubt for doubt in draft.doubts if id(doubt) not in ticked]
