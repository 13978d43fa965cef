"""Which column of a list holds the tags, and which rows each tag stands for."""

from django.utils.translation import gettext as _

from common.files.cells import is_filled
from common.files.errors import UnreadableFileError
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.layout import Table
from sizing.words import fold

# The likeliest first: beside "Valve", an "Item" is a running number.
_STAND_INS = (("valve", "valveno", "valvola"), ("item", "itemno", "posizione"))
# Rows that follow each other with no case twice: each with its number, by its folded case.
Block = dict[str, tuple[int, list[str]]]


def find_the_tags(table: Table, stored_keys: frozenset[str]) -> None:
    """In a list with no other, the column "Valve" or "Item" holds the tags."""
    if table.place_of("tag") is not None:
        return
    found = [
        column
        for names in _STAND_INS
        for column in table.columns
        if fold(column.text) in names
        and column.text not in stored_keys
        and fold(column.text) not in table.reading.corrections
    ]
    if not found:
        return
    tagged = (column for column in found if table.looks_like_tags(column))
    leftmost = min(found, key=lambda column: column.place)
    chosen = next(tagged, leftmost)
    chosen.heading = Heading("tag", sure=False)


def spread_centred_tags(table: Table) -> None:
    """A tag may stand on the middle row of its cases. The first valve shows that it does."""
    tag_place = table.place_of("tag")
    case_place = table.place_of("case")
    if tag_place is None or case_place is None:
        return
    blocks = _blocks(table, case_place)
    if not blocks:
        return
    first_tags = [row[tag_place] for _number, row in blocks[0].values()]
    if first_tags[0] or not any(first_tags):
        return
    for block in blocks:
        rows = [row for _number, row in block.values()]
        if all(row[tag_place] for row in rows):
            continue
        tags = {row[tag_place] for row in rows} - {""}
        if len(tags) != 1 or list(block) != list(blocks[0]):
            text = _("Row %(row)s could belong to more than one valve. Put the tag on every row.")
            number = next(number for number, row in block.values() if not row[tag_place])
            raise UnreadableFileError(text % {"row": number})
        for row in rows:
            row[tag_place] = min(tags)


def _blocks(table: Table, case_place: int) -> list[Block]:
    blocks: list[Block] = []
    for number, row in table.body:
        if is_filled(row[case_place]):
            case = fold(row[case_place])
            if not blocks or case in blocks[-1]:
                blocks.append({})
            blocks[-1][case] = (number, row)
    return blocks
