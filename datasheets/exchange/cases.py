"""Which case each column of a list belongs to, where its heading alone does not tell.

“Max ΔP” may be the drop at the largest flow, or the most that the valve ever sees.
"""

import re

from catalog.tables.headings import Heading
from catalog.tables.layout import Table
from datasheets.sheet import lines
from sizing.words import fold

_EXTREMES = frozenset({"min", "max"})
_AT_A_FLOW = re.compile(r"flow|portata", re.I)  # "P1 at max flow" is no extreme of its own
_OTHER_WAY = {"p2": "dp", "dp": "p2"}


def settle_cases(table: Table) -> None:
    """A column that is of no case is skipped, and so gets named."""
    given: dict[str, set[str]] = {}  # each key's cases; "" for a column without one
    for each in (c.heading for c in table.columns if c.heading and not c.heading.holds_units):
        given.setdefault(each.key, set()).add(each.case)
    flows, down_rows = given.get("flow", set()), "case" in given
    cases = set() if down_rows and "" in flows else flows - {""}
    plain_is_normal = bool(cases) and "" in flows and "normal" not in cases
    cases |= {"normal"} if plain_is_normal else set()
    for column in table.columns:
        heading = column.heading
        if not heading or heading.holds_units or fold(column.text) in table.reading.corrections:
            continue
        own, other = given[heading.key], given.get(_OTHER_WAY.get(heading.key, ""), set())
        if not heading.case:
            if heading.key == "flow" and plain_is_normal:
                column.heading = heading._replace(case="normal")
        elif heading.key in lines.DESCRIPTIVE:  # "Max shut-off ΔP" is the valve's, not a case's
            is_the_one = len(own) == 1 or (heading.case == "max" and "" not in own)
            column.heading = heading._replace(case="") if is_the_one else None
        elif cases:
            column.heading = _beside_flows(heading, column.text, own, other, cases)
        elif "" in own | other or (down_rows and len(own) > 1):
            column.heading = None
        elif down_rows:
            column.heading = heading._replace(case="", sure=False)


def _beside_flows(
    heading: Heading, text: str, own: set[str], other: set[str], cases: set[str]
) -> Heading | None:
    """`cases` have a column of flow, `own` one of this key, and `other` one that stands for it."""
    if heading.case not in cases:
        return None
    if heading.key == "flow" or heading.case not in _EXTREMES or _AT_A_FLOW.search(text):
        return heading
    if cases <= own:  # a full set; but a lone "Max flow" does not make "Max temp" its own
        return None if "" in own and len(cases) == 1 else heading
    if "" in own and cases <= own | {"normal"}:
        return heading._replace(sure=heading.sure and own >= _EXTREMES)
    return None if "" in own | other or heading.case in other else heading
