"""A workbook's cells as bytes, so that its preview and its import need parse it only once."""

import json
import zlib
from collections.abc import Sequence
from functools import partial
from typing import Any

from common.files.cells import NUMBER, PLAIN, Look, Run, cell_at
from common.files.reading import read_worksheets, without_collecting
from common.files.worksheets import Content, Merged, Worksheet


@without_collecting()
def packed(worksheets: Sequence[Worksheet]) -> bytes:
    """As far as they have been read."""
    looks = {PLAIN: 0, NUMBER: 1}
    sheets = []
    for each in worksheets:
        lines = [
            [line[0].row, [[c.column, c, looks.setdefault(c.look, len(looks))] for c in line]]
            for line in each.content.lines
        ]
        sheets.append([each.name, each.is_hidden, lines, *each.content[1:4]])
    return zlib.compress(json.dumps([list(looks), sheets]).encode(), level=1)


def _look(fields: list[Any]) -> Look:
    look = Look(*fields)
    look = look._replace(runs=tuple(Run(*run) for run in look.runs))
    return next((usual for usual in (PLAIN, NUMBER) if usual == look), look)


def _load_again(content: bytes, place: int, most: int) -> Content:
    return read_worksheets(content)[place].load(most)


@without_collecting()
def unpacked(cells: bytes, content: bytes) -> list[Worksheet]:
    """`content` is the file itself, in case more of a worksheet is wanted."""
    look_fields, sheets = json.loads(zlib.decompress(cells))
    looks = list(map(_look, look_fields))
    worksheets = []
    for place, (name, is_hidden, lines, merged, row_count, is_whole) in enumerate(sheets):
        worksheet = Worksheet(name, partial(_load_again, content, place), is_hidden=is_hidden)
        worksheet.content = Content(
            [[cell_at(row, at, text, looks[look]) for at, text, look in own] for row, own in lines],
            [Merged(*each) for each in merged],
            row_count,
            is_whole,
        )
        worksheets.append(worksheet)
    return worksheets
