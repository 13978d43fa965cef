"""Which column of a list holds the tags, and which rows each tag stands for."""

from django.utils.translation import gettext as _

from common.files.cells import is_filled
from common.files.errors import UnreadableFileError
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.layout import Table
from sizing.words import fold

# The likeliest first: beside "Valve", an "Item" is a running number.
_STAND_INS = (("valve", "valveno", "valvola"), ("item", "itemno", "posizione"))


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
    tagged = (column for column in found if table.looks_like_tags(column))
    if column := next(tagged, min(found, key=lambda c: c.place, default=None)):
        column.heading = Heading("tag", sure=False)


def spread_centred_tags(table: Table) -> None:
    """A tag may stand on the middle row of its cases. The first valve shows that it does."""
    tag, case = table.place_of("tag"), table.place_of("case")
    if tag is None or case is None:
        return
    blocks: list[dict[str, tuple[int, list[str]]]] = []
    for number, row in table.body:
        if is_filled(row[case]):
            if not blocks or fold(row[case]) in blocks[-1]:
                blocks.append({})
            blocks[-1][fold(row[case])] = (number, row)
    first = [row[tag] for _number, row in blocks[0].values()] if blocks else []
    if not any(first) or first[0]:
        return
    for block in blocks:
        rows = [row for _number, row in block.values()]
        if all(row[tag] for row in rows):
            continue
        tags = {row[tag] for row in rows} - {""}
        if len(tags) != 1 or list(block) != list(blocks[0]):
            text = _("Row %(row)s could belong to more than one valve. Put the tag on every row.")
            number = next(number for number, row in block.values() if not row[tag])
            raise UnreadableFileError(text % {"row": number})
        for row in rows:
            row[tag] = min(tags)
