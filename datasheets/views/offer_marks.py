"""What the tag page says at each line of its proposal and its origin, for proposals.js to place."""

from typing import Any

from django.utils.translation import gettext as _

from common.symbols import subscripts
from datasheets.fields.registry import FIELDS, SECTION_FIELDS, label_of
from datasheets.sheet.inputs import TagInput
from datasheets.sheet.offered_lines import Offers
from sizing.completion.draft import Gap
from sizing.completion.lines import TOLD_BY_A_FINDING
from sizing.completion.origins import LineOrigin, indicative_keys
from sizing.messages import Formatter


def _origin_in_words(origin: str) -> str:
    return {
        LineOrigin.LIST: _("From a list"),
        LineOrigin.STANDARD: _("From the standard"),
        LineOrigin.PROPOSAL: _("From a proposal"),
        LineOrigin.MAKER: _("From the maker"),
    }[LineOrigin(origin)]


def _why_empty(gap: Gap, formatter: Formatter) -> str:
    """Nothing where a finding says so already."""
    if gap.asks not in ("", gap.key):
        return _("A proposal needs: %(label)s.") % {"label": label_of(gap.asks)}
    return "" if gap.why.code == TOLD_BY_A_FINDING else formatter.say(gap.why)


def offer_marks(given: TagInput, offers: Offers, formatter: Formatter) -> dict[str, Any]:
    """Each part is by key."""
    gaps = (gap for gap in offers.filled.gaps if gap.key in SECTION_FIELDS)
    return {
        "offers": {
            key: {
                "text": FIELDS[key].translated(proposal.text, formatter.language),
                "origin": proposal.origin,
                "over": given.values.get(key, ""),
                "html": subscripts(" ".join(map(formatter.say, proposal.reason))),
            }
            for key, proposal in offers.by_key.items()
        },
        "gaps": {gap.key: text for gap in gaps if (text := _why_empty(gap, formatter))},
        "sources": {
            key: _origin_in_words(origin)
            for key, origin in given.origins.items()
            if origin != LineOrigin.TYPED
        },
        "indicative": indicative_keys(given.values, given.origins, given.valve),
    }
