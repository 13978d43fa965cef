"""Forms: a valve's labels with their values beside them, one valve to a sheet or stacked."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from django.utils.translation import gettext_noop as _

from common.files.body import is_struck
from common.files.cells import EMPTY, Cell, Row, Rows
from common.files.ledger import Doubt, Ledger, Reason
from datasheets.exchange.tables.column_doubts import SIZING_KEYS
from datasheets.exchange.tables.form_cases import CaseRow, case_spots
from datasheets.exchange.tables.form_table import table_of_form
from datasheets.exchange.tables.headings import Heading, recognise
from datasheets.exchange.tables.kinds_of_cell import Spot, is_a_unit, spots_of
from datasheets.exchange.tables.labels import Line, LineReader
from datasheets.exchange.tables.parts import NAMES_OF_A_VALVE
from datasheets.exchange.tables.table import FLOWS, Column, Reading, Table, is_a_process
from datasheets.exchange.tables.tags import valve_tag_in
from datasheets.exchange.tables.vocabulary import TITLES
from sizing.words import fold


@dataclass(slots=True)
class Page:
    """Rows, read as a form. They may hold several valves."""

    rows: Rows
    lines: list[Line] = field(default_factory=list)
    case_rows: list[CaseRow] = field(default_factory=list)
    # Labels that head a column, such as "Tag" beside "Parameter | Min | Max".
    side_labels: list[tuple[int, Column]] = field(default_factory=list)

    @property
    def keys(self) -> set[str]:
        return {line.key for line in self.lines if line.values}

    @property
    def is_a_form(self) -> bool:
        """Its process values stand in rows of their own."""
        flows = {line.row.number for line in self.lines if line.key in FLOWS and line.values}
        return bool(flows) and is_a_process(self.keys)


def _side_labels(spots: list[Spot], reading: Reading) -> Iterator[tuple[int, Column]]:
    for spot in spots:
        heading = recognise(spot.cell, reading.names)
        if heading and heading.key in NAMES_OF_A_VALVE and fold(spot.cell) not in TITLES:
            yield spot.first, Column(0, spot.cell, heading, cells=[spot.cell])


def _give_values_from_below(page: Page) -> None:
    """A title block may have "Tag no." in one row, and the tag under it."""
    below = {above.number: row for above, row in pairwise(page.rows)}
    labels = {(line.row.number, line.place) for line in page.lines if line.key}
    for line in page.lines:
        row = below.get(line.row.number)
        if line.key in NAMES_OF_A_VALVE and not line.values and row is not None:
            cell = row.at(line.place)
            if cell and cell.row == row.number and (row.number, line.place) not in labels:
                line.values.append(Spot(cell, line.place, line.place))


def _guess_the_label_of_tags(page: Page) -> None:
    """Where none is known: the one that stands before the page's first tag."""
    if "tag" in page.keys:
        return
    unknown = [line for line in page.lines if not line.column.recognised and line.values]
    before_tags = [line for line in unknown if not line.key and valve_tag_in(line.values[0].cell)]
    if not before_tags or _titled_tags(page)[:1] != [before_tags[0].values[0].cell]:
        return
    for line in unknown:
        if line.column.text == before_tags[0].column.text and not line.column.is_corrected:
            line.column.heading = Heading("tag", sure=False)


def read_page(rows: Rows, reading: Reading) -> Page:
    page = Page(rows)
    reader = LineReader(reading)
    for row in rows:
        spots = spots_of(row)
        if cases := case_spots(spots):
            page.case_rows.append(CaseRow(row, cases))
            before = [spot for spot in spots if spot.first < cases[0].first]
            spots = [spot for spot in spots if spot.first > cases[-1].first]
            labelled = [line for line in reader.lines_in(row, before) if line.values]
            if tagged := [line for line in labelled if valve_tag_in(line.values[0].cell)]:
                page.lines += tagged
            elif not page.side_labels:
                page.side_labels += _side_labels(before, reading)
        beside = {place for place, _label in page.side_labels}
        if not beside or any(line.place in beside for line in page.lines if line.key in FLOWS):
            beside = set()
        page.lines += reader.lines_in(row, [spot for spot in spots if spot.first not in beside])
    _give_values_from_below(page)
    _guess_the_label_of_tags(page)
    return page


def _tag_lines(page: Page) -> list[Line]:
    """Those under the label that the first has, since an accessory may have a tag too."""
    lines = [line for line in page.lines if line.key == "tag" and line.values]
    sure = [line for line in lines if line.column.heading and line.column.heading.sure]
    lines = sure or lines
    return [line for line in lines if line.column.text == lines[0].column.text]


def _titled_tags(page: Page) -> list[Cell]:
    """Where no label gives them: those in titles, or down a column of their own."""
    in_use = {id(spot.cell) for line in page.lines if line.key for spot in line.values}
    tags: list[Cell] = []
    for row in page.rows:
        for cell in row.filled():
            tag = "" if id(cell) in in_use else valve_tag_in(cell)
            if tag and cell.row == row.number and not (tags and tags[-1] == tag):
                tags.append(cell.saying(tag))
                break
    return tags


def _starts(page: Page, tags: list[Line]) -> list[int]:
    """The first row of each valve: where the first label that each has once comes again."""
    counts = Counter((line.column.text, line.place) for line in page.lines)
    first = next(line for line in page.lines if counts[line.column.text, line.place] == len(tags))
    anchor = (first.column.text, first.place)
    return [line.row.number for line in page.lines if (line.column.text, line.place) == anchor]


def _side_by_side(page: Page, tags: list[Line]) -> list[Rows]:
    """The rows of each form, where several stand next to each other."""
    places = sorted({line.place for line in tags})
    if len(places) < 2 or tags[0].row is not tags[1].row:
        return []
    margin = places[0] - min(line.place for line in page.lines)
    edges = [0, *(place - margin for place in places[1:]), max(map(len, page.rows))]
    return [
        [Row(row.number, [EMPTY] * left + row[left:right]) for row in page.rows]
        for left, right in pairwise(edges)
    ]


def _tag_line(row: Row, tag: Cell) -> Line:
    column = Column(0, "", Heading("tag"))
    return Line(row, 0, column, [Spot(tag, 0, 0)])


def _side_lines(page: Page, rows: Rows) -> Iterator[Line]:
    headings = page.case_rows[0].row.number if page.case_rows else 0
    for place, label in page.side_labels:
        cells = ((row, row.at(place)) for row in rows if row.number > headings)
        first = next(((row, cell) for row, cell in cells if cell and cell != label.text), None)
        if first:
            column = Column(0, label.text, label.heading, cells=label.cells)
            yield Line(first[0], place, column, [Spot(first[1], place, place)])


def _first_flows(page: Page) -> list[Line]:
    """One to a row."""
    return list({line.row.number: line for line in page.lines[::-1] if line.key in FLOWS}.values())


def _shared(above: list[Line], own: list[Line]) -> Iterator[Line]:
    """What a title block over stacked forms says, and this form does not."""
    keys = {line.key for line in own if line.values}
    for line in above:
        if line.key in SIZING_KEYS and line.key not in keys | FLOWS:
            yield replace(line, column=replace(line.column, doubts=[]), values=list(line.values))


def _valves(page: Page) -> Iterator[tuple[Rows, list[Line]]]:
    """The rows and the lines of each."""
    labelled = _tag_lines(page)
    titled = [] if labelled else _titled_tags(page)
    # Without their units, which may differ from valve to valve.
    flows = Counter(line.row.at(line.place) for line in _first_flows(page))
    if len(titled) > 1 and max(flows.values(), default=0) < 2:
        titled = []  # one valve, whose notes name others
    starts = _starts(page, labelled) if len(labelled) > 1 else [tag.row for tag in titled]
    edges = [0, *starts[1:], page.rows[-1].number + 1]
    lines_by_row: dict[int, list[Line]] = {}
    for line in page.lines:
        if line.key != "tag" or line in labelled:
            lines_by_row.setdefault(line.row.number, []).append(line)
    # Copies, since the first valve's table changes its lines.
    above = list(_shared([line for line in page.lines if line.row.number < min(starts or [0])], []))
    for number, (first, end) in enumerate(pairwise(edges)):
        rows = [row for row in page.rows if first <= row.number < end]
        lines = [line for row in rows for line in lines_by_row.get(row.number, ())]
        lines += _side_lines(page, rows)
        lines += _shared(above, lines) if number else ()
        if titled and not any(line.key == "tag" for line in lines):
            lines.append(_tag_line(rows[0], titled[number]))
        yield rows, lines


def _other_tags(ledger: Ledger, rows: Rows, lines: list[Line]) -> list[Doubt]:
    """A valve's tag beside the form's own could mean that its cases are two valves'."""
    own = [line.values[0].cell for line in lines if line.key == "tag" and line.values]
    labelled = {id(spot.cell) for line in lines for spot in line.values}
    others = (cell for row in rows for cell in row.filled() if id(cell) not in labelled)
    why = _("“{text}” looks like another valve's tag, but none is made of it.")
    is_another = (cell for cell in others if valve_tag_in(cell) == cell and cell not in own)
    return [ledger.doubt(cell, why) for cell in is_another if not cell.look.is_struck]


def form_tables(ledger: Ledger, reading: Reading, page: Page) -> Iterator[Table]:
    """One for each valve."""
    if forms := _side_by_side(page, _tag_lines(page)):
        for rows in forms:
            yield from form_tables(ledger, reading, read_page(rows, reading))
        return
    title_notes: Rows = []
    for number, (rows, lines) in enumerate(_valves(page)):
        cells = [cell for row in rows for cell in row]
        tags = [line.values[0].cell for line in lines if line.key == "tag" and line.values]
        flows = [line.row for line in lines if line.key in FLOWS and line.values]
        if tags and tags[0].look.is_struck and all(map(is_struck, flows)):
            ledger.set_aside(cells, Reason.STRUCK)
            continue
        # What is read is noted afterwards, over this.
        ledger.set_aside(cells, Reason.BESIDE_A_FORM)
        with_values = {line.row.number for line in lines if line.key and line.values}
        table = table_of_form(ledger, reading, rows, lines, page.case_rows)
        table.doubts += _other_tags(ledger, rows, lines)
        table.notes = [
            row for row in rows if row.number not in with_values and not any(map(is_a_unit, row))
        ]
        if number:
            table.notes += title_notes
        else:  # what stands above the first form's tag is for all
            title_notes = [row for row in table.notes if tags and row.number < tags[0].row]
        yield table
