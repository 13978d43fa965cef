"""Which case each column of a list belongs to, where its heading alone does not tell.

“Max ΔP” may be the drop at the largest flow, or the most that the valve ever sees. A column that
is of no case is skipped, and so gets named.
"""

import re

from common.files.cells import is_filled
from datasheets.exchange.tables.headings import MAX_HEADING, Heading, recognise
from datasheets.exchange.tables.layout import Column, Table, of_values
from datasheets.exchange.tables.vocabulary import CASES, CONCEPTS, FOREIGN
from datasheets.fields.registry import LOWER_ENDS, SECTION_FIELDS
from sizing.reading.tags import CASE_NAMES
from sizing.units import Basis, Kind, find_unit
from sizing.words import fold

_EXTREMES = frozenset({"min", "max"})
_AT_A_FLOW = re.compile(r"flow|portata", re.I)  # "P1 at max flow" is no extreme of its own
_OF_A_PHASE = re.compile(r"liq|gas|vap", re.I)
_WORD = re.compile(r"[^\W\d_]{3,}")
_STREAMS = frozenset({"steam", "water", "spray", "oil", "condensate", "acqua", "olio", "condensa"})
_OTHER_WAY = {"p2": "dp", "dp": "p2"}


def settle_cases(table: Table) -> None:
    """What the user has corrected stays as it is."""
    free = [c for c in table.columns if fold(c.text) not in table.reading.corrections]
    _name_groups(table, free)
    _name_by_a_word(table, free)
    _prefer_mass_flows(table, free)
    given: dict[str, set[str]] = {}  # each key's cases; "" for a column without one
    for _column, each in of_values(table.columns):
        given.setdefault(each.key, set()).add(each.case)
    flows = given.get("flow", set())
    down_rows = "case" in given and (flows <= {""} or _names_cases(table))
    cases = set() if down_rows and "" in flows else flows - {""}
    plain_is_normal = bool(cases) and "" in flows and "normal" not in cases
    cases |= {"normal"} if plain_is_normal else set()
    for column, heading in of_values(free):
        if heading.case:
            column.heading = _with_a_case(column, heading, given, cases, down_rows)
        elif heading.key == "flow" and plain_is_normal:
            column.heading = heading._replace(case="normal")
        elif heading.key in ("flow", "case") and cases:  # the row's cases have their own
            cased = (c for c, h in of_values(table.columns) if h.key == "flow" and h.case)
            column.heading = None if any(table.overlap(column, c) for c in cased) else heading


def _names_cases(table: Table) -> bool:
    """Not a “Condition” that is “superheated”."""
    places = [column.place for column, heading in of_values(table.columns) if heading.key == "case"]
    return any(
        fold(row[place]) in CASES or fold(row[place]) in CASE_NAMES
        for _number, row in table.body
        for place in places
    )


def _is_a_case(keys: set[str]) -> bool:
    return "flow" in keys and bool(keys & {"p1", "p2", "dp"})


def _name_groups(table: Table, free: list[Column]) -> None:
    """A title such as “Design” or “Winter”, over a flow and a pressure of its own, is a case."""
    groups: dict[str, list[tuple[Column, Heading]]] = {}
    for column in free:
        heading = recognise(column.text.removeprefix(column.title).strip(), table.reading.names)
        if column.title and heading and not heading.case:
            groups.setdefault(column.title, []).append((column, heading))
    keys = {title: {heading.key for _column, heading in group} for title, group in groups.items()}
    titles = [title for title in groups if _is_a_case(keys[title])]
    for title in titles if len(titles) > 1 else ():
        words = [fold(word) for word in title.split()]
        concepts = set().union(*(CONCEPTS.get(word, ()) for word in words))
        is_known = any(word in CASES or word.isdigit() for word in words)
        if not is_known and concepts <= {"design", "rated", "case"}:
            for column, heading in groups[title]:
                column.heading = heading._replace(case=title[:20])


def _name_by_a_word(table: Table, free: list[Column]) -> None:
    """So is a word that a flow shares with a pressure: “Winter flow” and “Winter P1”."""
    groups: dict[str, list[tuple[Column, Heading]]] = {}
    for column in free:
        if len(column.text) > MAX_HEADING or (column.heading and column.heading.sure):
            continue
        for word in _WORD.finditer(column.text):
            name = fold(word[0])
            if name not in _STREAMS and CONCEPTS.get(name) in (None, {"design"}, {"rated"}):
                rest = column.text[: word.start()] + column.text[word.end() :]
                heading = recognise(rest.strip(" -–_"), table.reading.names)
                if heading and heading.sure and not heading.case and name not in FOREIGN:
                    groups.setdefault(word[0].capitalize()[:20], []).append((column, heading))
    named = [name for name, group in groups.items() if _is_a_case({h.key for _c, h in group})]
    has_another = _is_a_case({h.key for _column, h in of_values(table.columns) if h.sure})
    for name in named if len(named) + has_another > 1 else ():
        for column, heading in groups[name]:
            column.heading = heading._replace(case=name, sure=False)


def _prefer_mass_flows(table: Table, free: list[Column]) -> None:
    """Simulators print one flow by mass and by volume. A liquid's and a gas's are two flows."""
    flows = [
        (column, heading.case, unit.basis is Basis.PLAIN)
        for column, heading in of_values(free)
        if heading.key == "flow"
        and not _OF_A_PHASE.search(column.text)
        and (unit := find_unit(heading.unit, Kind.FLOW))
    ]
    masses = {case: column.place for column, case, is_mass in flows if is_mass}
    for column, case, is_mass in flows:
        if not is_mass and case in masses:
            rows = (row for _number, row in table.body if is_filled(row[column.place]))
            if all(is_filled(row[masses[case]]) for row in rows):
                column.heading = None


def _of_the_valve(column: Column, heading: Heading, own: set[str]) -> Heading | None:
    """“Max shut-off ΔP” is the valve's, not a case's. `own` are the cases of its key's columns."""
    # Under a case's title, such as “Minimum flow”, it is only repeated for each case.
    of_a_case = any(fold(word) in CASES for word in column.title.split()) and len(own) > 1
    if heading.case == "min" and heading.key in LOWER_ENDS and not of_a_case:
        return heading._replace(key=LOWER_ENDS[heading.key], case="")
    is_the_one = len(own) == 1 or (heading.case == "max" and "" not in own)
    return heading._replace(case="") if is_the_one else None


def _with_a_case(
    column: Column, heading: Heading, given: dict[str, set[str]], cases: set[str], down_rows: bool
) -> Heading | None:
    """`cases` are those that have a column of flow."""
    own, other = given[heading.key], given.get(_OTHER_WAY.get(heading.key, ""), set())
    if heading.key in SECTION_FIELDS:
        return _of_the_valve(column, heading, own)
    if heading.case not in cases:
        if not (cases or down_rows or "" in own | other):
            # Across one flow they are the cases; but a lone "normal density" is at 0 °C.
            is_alone = set().union(*(given[key] for key in given if key != heading.key)) <= {""}
            return None if is_alone and heading.key == "density" and own == {"normal"} else heading
        # The only column for its value will do, with a notice; but a "Max ΔP" would undersize.
        usable = ("min", "normal", "max") if heading.key == "t1" else ("min", "normal")
        is_the_one = heading.case in usable and len(own) == 1 and not other
        return heading._replace(case="", sure=False) if is_the_one else None
    if heading.key == "flow" or heading.case not in _EXTREMES or _AT_A_FLOW.search(column.text):
        return heading
    if "" in own:  # the plain column is the normal case's only between a minimum and a maximum
        return heading if own >= _EXTREMES else None
    return heading if cases <= own or not other & {"", heading.case} else None
