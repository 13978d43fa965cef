"""The sheet's lines in their order, and the number that each has by its place.

The structure follows IEC 60534-7; the standard's own form was not consulted.
"""

from datasheets.fields import left_block, right_block
from datasheets.fields.declaration import Layout

LEFT = left_block.SECTIONS
RIGHT = right_block.SECTIONS
SECTIONS = LEFT + RIGHT

LINES = {line.name: line for section in SECTIONS for line in section.lines}
NUMBERS = {name: number for number, name in enumerate(LINES, start=1)}
LINE_OF_FIELD = {field.key: line for line in LINES.values() for field in line.fields}

NOTE_LINES = tuple(line for line in LINES.values() if line.layout is Layout.NOTES)
VALUE_LINES = tuple(line for line in LINES.values() if line.layout is not Layout.NOTES)
