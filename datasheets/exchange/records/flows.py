"""The flows of one valve's cases, held against each other."""

import re
from itertools import pairwise

from django.utils.translation import gettext_noop as _

from datasheets.exchange.records.draft import Draft
from datasheets.sheet.figures import STANDARD_CASES
from sizing.numbers import beyond_doubt, significant, split_number
from sizing.reading.fields import Fields
from sizing.reading.tags import case_name
from sizing.units import Quantity

_SHARE = re.compile(r"([0-9]{1,3}(?:[.,][0-9]+)?) ?%(.*)")


def _flows(cases: list[Draft]) -> dict[str, tuple[Draft, Quantity]]:
    """Those of the minimum, normal and maximum case that can be read, by case."""
    flows = {}
    for draft in cases:
        name = case_name(draft.texts.get("case"))
        if name in STANDARD_CASES and (flow := Fields(draft.texts).quantity("flow")):
            flows[name] = (draft, flow)
    return flows


def settle_shares(cases: list[Draft]) -> None:
    """A licensor may give the other flows in per cent of the normal one."""
    for draft in cases:
        match = _SHARE.fullmatch(draft.texts.get("flow", ""))
        if not match or "nor" not in f"{draft.heading_of('flow')} {match[2]}".casefold():
            continue
        if normal := _flows(cases).get("normal"):
            flow = normal[1]
            share = split_number(match[1], ".,")[0] / 100
            draft.texts["flow"] = (
                f"{beyond_doubt(significant(share * flow.value, 7))} {flow.unit.name}"
            )


def doubt_flows_out_of_order(cases: list[Draft]) -> None:
    """A maximum below the normal flow is the usual sign of a cell that was misread."""
    flows = _flows(cases)
    in_order = [flows[name] for name in STANDARD_CASES if name in flows]
    for (lower, low), (higher, high) in pairwise(in_order):
        if low.unit.basis is high.unit.basis and low.si > high.si and "flow" in higher.sources:
            why = _("“{text}” is less than the flow of the case before it.")
            higher.doubt("flow", why)
            lower.add_doubt(higher.ledger.doubt(higher.sources["flow"].cell, why, "flow"))
