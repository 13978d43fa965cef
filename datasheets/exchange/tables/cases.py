"""Which case each column of a list belongs to, where its heading alone does not tell.

“Max ΔP” may be the drop at the largest flow, or the most that the valve ever sees. A column that
is of no case is skipped, and so gets named.
"""

import re
from typing import NamedTuple

from common.files.texts import is_filled
from datasheets.exchange.tables.headings import MAX_HEADING, Heading, recognise
from datasheets.exchange.tables.table import FLOWS, Column, Table, is_a_process, of_values
from datasheets.exchange.tables.vocabulary import CASES, CONCEPTS, FOREIGN, STREAMS, concepts_of
from datasheets.fields.registry import LOWER_ENDS, SECTION_FIELDS
from sizing.reading.tags import CASE_NAMES
from sizing.units import Basis, Kind, find_unit
from sizing.words import fold

_EXTREMES = frozenset({"min", "max"})
_AT_A_FLOW = re.compile(
    r"flow|portata|durchfluss|d[ée]bit|caudal", re.I
)  # "P1 at max flow" is no extreme of its own
_OF_A_PHASE = re.compile(r"(?<!ideal )liq|ga[sz]|vap|fl[uü]ssig|dampf", re.I)
_WORD = re.compile(r"[^\W\d_]{3,}")
_OTHER_WAY = {"p2": "dp", "dp": "p2"}
_MAX_CASE_NAME = 20  # characters
Group = list[tuple[Column, Heading]]


class _Layout(NamedTuple):
    """How a table lays out its cases."""

    given: dict[str, set[str]]  # each key's cases; "" for a column without one
    across: set[str]  # the cases that have a column of flow
    down_rows: bool  # a column names each row's case
    plain_is_normal: bool  # the flow of no case, beside those of others, is the normal one


class _Flow(NamedTuple):
    column: Column
    case: str
    is_mass: bool


def settle_cases(table: Table) -> None:
    """What the user has corrected stays as it is."""
    free = [column for column in table.columns if not column.is_corrected]
    _name_groups(table, free)
    _name_by_a_word(table, free)
    _prefer_mass_flows(table, free)
    layout = _layout_of(table)
    for column, heading in of_values(free):
        if "/" in heading.case and heading.key not in SECTION_FIELDS:
            if not layout.across >= set(heading.case.split("/")):
                column.heading = None  # a range, such as "Temperature min/max" beside one flow
        elif heading.case:
            column.heading = _with_a_case(column, heading, layout)
        elif heading.key == "flow" and layout.plain_is_normal:
            column.heading = heading._replace(case="normal")
        elif heading.key in ("flow", "case") and layout.across and _meets_a_case(table, column):
            column.heading = None  # the row's cases have their own


def _layout_of(table: Table) -> _Layout:
    given: dict[str, set[str]] = {}
    for _column, heading in of_values(table.columns):
        given.setdefault(heading.key, set()).update(heading.case.split("/"))
    flows = given.get("flow") or given.get("heat_duty", set())
    has_plain_flow = "" in flows
    down_rows = "case" in given and (flows <= {""} or _names_cases(table))
    across = set() if down_rows and has_plain_flow else flows - {""}
    plain_is_normal = bool(across) and has_plain_flow and "normal" not in across
    if plain_is_normal:
        across.add("normal")
    return _Layout(given, across, down_rows, plain_is_normal)


def _meets_a_case(table: Table, column: Column) -> bool:
    """Whether any row fills both this column and the flow of a named case."""
    return any(
        table.overlap(column, other)
        for other, heading in of_values(table.columns)
        if heading.key == "flow" and heading.case
    )


def _names_cases(table: Table) -> bool:
    """Whether its column of cases holds any: a “Condition” may be “superheated” instead."""
    places = [column.place for column, heading in of_values(table.columns) if heading.key == "case"]
    return any(
        fold(row[place]) in CASES or fold(row[place]) in CASE_NAMES
        for row in table.body
        for place in places
    )


def _is_a_case(group: Group) -> bool:
    """Whether these columns have a flow and a pressure."""
    keys = {heading.key for _column, heading in group}
    return is_a_process(keys)


def _name_groups(table: Table, free: list[Column]) -> None:
    """A title such as “Design” or “Winter”, over a flow and a pressure of its own, is a case."""
    groups: dict[str, Group] = {}
    for column in free:
        heading = recognise(column.text.removeprefix(column.title).strip(), table.reading.names)
        if column.title and heading and not heading.case:
            groups.setdefault(column.title, []).append((column, heading))
    titles = [title for title, group in groups.items() if _is_a_case(group)]
    if len(titles) <= 1:
        return
    for title in titles:
        words = [fold(word) for word in title.split()]
        is_known = any(word in CASES or word.isdigit() for word in words)
        if not is_known and concepts_of(words) <= {"design", "rated", "case"}:
            for column, heading in groups[title]:
                column.heading = heading._replace(case=title[:_MAX_CASE_NAME])


def _name_by_a_word(table: Table, free: list[Column]) -> None:
    """A word that a flow shares with a pressure is a case: “Winter flow” and “Winter P1”."""
    groups: dict[str, Group] = {}
    for column in free:
        if len(column.text) > MAX_HEADING or (column.heading and column.heading.sure):
            continue
        for word in _WORD.finditer(column.text):
            name = fold(word[0])
            if name not in STREAMS and CONCEPTS.get(name) in (None, {"design"}, {"rated"}):
                rest = column.text[: word.start()] + column.text[word.end() :]
                heading = recognise(rest.strip(" -–_"), table.reading.names)
                if heading and heading.sure and not heading.case and name not in FOREIGN:
                    case = word[0].capitalize()[:_MAX_CASE_NAME]
                    groups.setdefault(case, []).append((column, heading))
    named = [name for name, group in groups.items() if _is_a_case(group)]
    understood = [(column, heading) for column, heading in of_values(table.columns) if heading.sure]
    if len(named) == 1 and not _is_a_case(understood):
        return  # a case needs no name unless there is another
    for name in named:
        for column, heading in groups[name]:
            column.heading = heading._replace(case=name, sure=False)


def _prefer_mass_flows(table: Table, free: list[Column]) -> None:
    """Simulators print one flow by mass and by volume. A liquid's and a gas's are two flows."""
    flows = []
    for column, heading in of_values(free):
        if heading.key == "flow" and not _OF_A_PHASE.search(column.text):
            unit = find_unit(heading.unit, Kind.FLOW)
            if unit:
                flows.append(_Flow(column, heading.case, is_mass=unit.basis is Basis.PLAIN))
    mass_places = {flow.case: flow.column.place for flow in flows if flow.is_mass}
    for flow in flows:
        if not flow.is_mass and flow.case in mass_places:
            rows = (row for row in table.body if is_filled(row[flow.column.place]))
            if all(is_filled(row[mass_places[flow.case]]) for row in rows):
                flow.column.heading = None
                flow.column.is_redundant = True


def _of_the_valve(column: Column, heading: Heading, own: set[str]) -> Heading | None:
    """“Max shut-off ΔP” is the valve's, not a case's. `own` are the cases of its key's columns."""
    # Under a case's title, such as “Minimum flow”, it is only repeated for each case.
    of_a_case = any(fold(word) in CASES for word in column.title.split()) and len(own) > 1
    if heading.case == "min" and heading.key in LOWER_ENDS and not of_a_case:
        return heading._replace(key=LOWER_ENDS[heading.key], case="")
    is_the_one = len(own) == 1 or (heading.case == "max" and "" not in own)
    return heading._replace(case="") if is_the_one else None


def _cases_the_other_way(key: str, layout: _Layout) -> set[str]:
    """For p2, the cases that have a column of Δp; and the reverse."""
    return layout.given.get(_OTHER_WAY.get(key, ""), set())


def _without_a_flow(heading: Heading, layout: _Layout) -> Heading | None:
    """For a heading whose case has no column of flow."""
    own = layout.given[heading.key]
    other = _cases_the_other_way(heading.key, layout)
    if not (layout.across or layout.down_rows or "" in own | other):
        # Across one flow they are the cases; but a lone "normal density" is at 0 °C.
        is_alone = all(cases <= {""} for key, cases in layout.given.items() if key != heading.key)
        return None if is_alone and heading.key == "density" and own == {"normal"} else heading
    # The only column for its value will do, with a notice; but a "Max ΔP" would undersize.
    usable = ("min", "normal", "max") if heading.key == "t1" else ("min", "normal")
    is_the_one = heading.case in usable and len(own) == 1 and not other
    return heading._replace(case="", sure=False) if is_the_one else None


def _with_a_case(column: Column, heading: Heading, layout: _Layout) -> Heading | None:
    """How to read a heading that names a case. None skips its column."""
    own = layout.given[heading.key]
    if heading.key in SECTION_FIELDS:
        return _of_the_valve(column, heading, own)
    if heading.case not in layout.across:
        return _without_a_flow(heading, layout)
    if heading.key in FLOWS or heading.case not in _EXTREMES or _AT_A_FLOW.search(column.text):
        return heading
    if "" in own:  # the plain column is the normal case's only between a minimum and a maximum
        return heading if own >= _EXTREMES else None
    other = _cases_the_other_way(heading.key, layout)
    return heading if layout.across <= own or not other & {"", heading.case} else None
