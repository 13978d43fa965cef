"""Which column of a table holds the tags, and which rows each tag stands for."""

import re
from itertools import pairwise

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.files.cells import Cell, Row
from common.files.errors import UnreadableFileError
from common.files.ledger import Reason, Role, Use
from common.files.number_formats import as_shown
from common.files.texts import is_filled
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.table import Column, Table, of_values
from datasheets.exchange.tables.vocabulary import TAG_STAND_INS
from sizing.keys import CASE_KEYS
from sizing.units import Kind, find_unit
from sizing.words import fold

_ROWS_SEARCHED = 20
_COLUMNS_SEARCHED = 3
_CHARACTERS_SEARCHED = 200
# FV-101, 10FV001, PV 7 A or PV-A, which a service may follow; not "Train 2" or "Rev.2".
_TAG = re.compile(
    r"(?!(?i:pag|rev|not))([A-Z]{1,3}V[- ]\w[\w/.-]*|(?=\S*\d)(?=\S*[A-Za-z])[\w/.-]+)"
    r"( [A-Z])?(?!\S)"
)
# Anywhere in a title, only what can be nothing but a valve's tag.
_VALVE_TAG = re.compile(r"(?<![\w-])(?:\d{1,4}-?)?(?!REV)[A-Z]{1,3}V[- ]?\d[\w/-]*")
_DITTOS = frozenset({'"', "''", "”", "“", "〃", '-"-', "ditto", "idem", "do.", "dito", "dto."})
_DITTO = Use(Role.VALUE, gettext_noop("as the cell above"))
# Rows that follow each other with no case twice, by their folded case.
Block = dict[str, Row]


def leading_tag(text: str) -> str:
    """The tag that a text starts with, if any."""
    match = _TAG.match(text[:_CHARACTERS_SEARCHED])
    return match[0] if match else ""


def valve_tag_in(text: str) -> str:
    """The one tag of a valve in a title, or in a sheet's name; empty if there is not just one."""
    tags = set(_VALVE_TAG.findall(text[:_CHARACTERS_SEARCHED]))
    return tags.pop() if len(tags) == 1 else ""


def stand_ins(columns: list[Column]) -> list[Column]:
    """Those whose heading may mean the tag: beside "Valve", an "Item" is a running number."""
    free = [column for column in columns if not column.is_corrected]
    found = [
        column
        for column in free
        if fold(column.text) in TAG_STAND_INS and column.text not in ("valve", "item")  # our keys
    ]
    return sorted(found, key=lambda column: TAG_STAND_INS.index(fold(column.text)))


def _share_of_tags(table: Table, column: Column, is_tag: "re.Pattern[str]") -> float:
    cells = [as_shown(row[column.place]) for row in table.body[:_ROWS_SEARCHED]]
    filled = [cell[:_CHARACTERS_SEARCHED] for cell in cells if cell and cell.lower() not in _DITTOS]
    return sum(bool(is_tag.match(cell)) for cell in filled) / max(1, len(filled))


def find_the_tags(table: Table) -> None:
    """Where no heading says "tag": one that may mean it, or else a column of valves' tags."""
    if table.place_of("tag") is not None:
        return
    named = stand_ins(table.columns)
    skipped = [each for each in table.columns if not (each.heading or each.is_corrected)]
    candidates = (
        *(column for column in named if _share_of_tags(table, column, _TAG)),
        *(column for column in skipped if _share_of_tags(table, column, _VALVE_TAG) > 0.5),
        *sorted(named, key=lambda column: column.place),
    )
    if candidates:
        candidates[0].heading = Heading("tag", sure=False)
        return
    leading = [each for each in table.columns if each.text][:_COLUMNS_SEARCHED]
    for column in leading:
        if column in skipped and column.cells and _share_of_tags(table, column, _TAG) > 0.5:
            column.heading = Heading("tag", sure=False)
            why = gettext_noop("“{text}” is not understood, but its values are taken as tags.")
            column.doubts.append(table.ledger.doubt(column.cells[-1], why))
            return


def fill_dittos(table: Table) -> None:
    places = [column.place for column in table.columns if column.heading]
    for above, row in pairwise(table.body):
        for place in places:
            cell = row[place]
            if len(cell) > 5 or cell.casefold() not in _DITTOS or not above[place]:
                continue
            # Under "mm", an inch mark is a unit.
            if not (find_unit(above[place], Kind.LENGTH) and find_unit(cell, Kind.LENGTH)):
                table.ledger.note(cell, _DITTO)
                row[place] = above[place]


def _take_over(table: Table, struck: Row, row: Row) -> None:
    """What a struck row says of the valve as a whole holds for its rows that are left."""
    for column, heading in of_values(table.columns):
        if heading.key not in CASE_KEYS and not row[column.place]:
            row[column.place] = struck[column.place]


def carry_lone_tags(table: Table) -> None:
    """A tag alone on its row looks like a title, but is the tag of the rows under it.

    So is the tag of a row that is struck out.
    """
    place = table.place_of("tag")
    if place is None:
        return
    first = max((cell.row for cell in table.columns[place].cells), default=0)
    struck = {row.number for row in table.struck}
    body = {row.number for row in table.body}
    above = None  # the last row with a tag, since the last that was read
    for row in sorted((*table.notes, *table.struck, *table.body), key=lambda row: row.number):
        if row.number in body:
            if above and not row[place]:
                if above.number in struck:
                    _take_over(table, above, row)
                else:
                    row[place] = above[place].saying(leading_tag(above[place]))
            elif above and above.number not in struck:
                _doubt_a_lone_tag(table, above[place])
            above = None
        elif row.number > first and leading_tag(row.at(place)):
            if above and above.number not in struck:
                _doubt_a_lone_tag(table, above[place])
            above = row
    if above and above.number not in struck:
        _doubt_a_lone_tag(table, above[place])


def _doubt_a_lone_tag(table: Table, cell: Cell) -> None:
    if cell.look.is_struck:
        table.ledger.note(cell, Use(Role.ASIDE, Reason.STRUCK))
    elif _VALVE_TAG.match(cell):
        why = gettext_noop("“{text}” has no values beside it, so no tag is made of it.")
        table.ledger.doubt(cell, why)


def spread_centred_tags(table: Table) -> None:
    """A tag may stand on the middle row of its cases. The first valve shows that it does."""
    tag_place = table.place_of("tag")
    case_place = table.place_of("case")
    if tag_place is None or case_place is None or not table.body or table.body[0][tag_place]:
        return
    blocks = _blocks(table, case_place)
    if not blocks:
        return
    first_tags = [row[tag_place] for row in blocks[0].values()]
    if first_tags[0] or not any(first_tags):
        return
    for block in blocks:
        rows = list(block.values())
        if all(row[tag_place] for row in rows):
            continue
        tags = {row[tag_place] for row in rows if row[tag_place]}
        if len(tags) != 1 or list(block) != list(blocks[0]):
            text = _("Row %(row)s could belong to more than one valve. Put the tag on every row.")
            number = next(row.number for row in rows if not row[tag_place])
            raise UnreadableFileError(text % {"row": number})
        for row in rows:
            row[tag_place] = row[tag_place] or min(tags)


def _blocks(table: Table, case_place: int) -> list[Block]:
    blocks: list[Block] = []
    for row in table.body:
        if is_filled(row[case_place]):
            case = fold(row[case_place])
            if not blocks or case in blocks[-1]:
                blocks.append({})
            blocks[-1][case] = row
    return blocks
