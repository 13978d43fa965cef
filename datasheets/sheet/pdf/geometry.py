"""Where everything stands on the A4 page, in mm from its top left corner."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from datasheets.fields import lines


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def split(self, *widths: float) -> list["Box"]:
        starts = accumulate(widths, initial=self.x)
        return [self._replace(x=x, width=w) for x, w in zip(starts, widths, strict=False)]

    def stack(self, count: int) -> list["Box"]:
        height = self.height / count
        return [self._replace(y=self.y + row * height, height=height) for row in range(count)]


@dataclass(frozen=True, slots=True)
class LineBoxes:
    revision: Box
    pos: Box
    label: Box | None
    unit: Box | None
    values: tuple[Box, ...]


MARGIN, WIDTH, ROW = 10.0, 192.0, 3.7
HEAD = Box(MARGIN, 8, WIDTH, 15)
LEFT = Box(MARGIN, 24.5, 106, 236.8)
RIGHT = Box(MARGIN + 106, 24.5, 86, 236.8)
FOOT = Box(MARGIN, 262.8, WIDTH, 22.2)

LOGO, TITLE, _IDENTITY = HEAD.split(34, 72, 86)
TAG_LABEL, TAG = _IDENTITY._replace(height=7.6).split(12, 74)
HEAD_LABELS, HEAD_VALUES = (
    row.split(48, 16, 22) for row in _IDENTITY._replace(y=HEAD.y + 7.6, height=7.4).stack(2)
)
_REVISIONS, _PROJECT = FOOT.split(124, 68)
REVISION_ROWS = [row.split(8, 16, 34, 22, 22, 22) for row in _REVISIONS.stack(6)]
PROJECT_ROWS = [row.split(18, 50) for row in _PROJECT.stack(4)]


def _line_boxes(line: lines.Line, row: Box) -> LineBoxes:
    if line in lines.NOTE_LINES:
        revision, pos, text = row.split(6, 6, 74)
        return LineBoxes(revision, pos, None, None, (text,))
    if line.per_case and line.pos != 29:
        revision, pos, label, unit, *values = row.split(6, 6, 36, 13, 15, 15, 15)
        return LineBoxes(revision, pos, label, unit, tuple(values))
    revision, pos, label, value = row.split(6, 6, 36, row.width - 48)
    return LineBoxes(revision, pos, label, None, (value,))


def _rows() -> Iterator[tuple[lines.Section | lines.Line, Box]]:
    for block, sections in ((LEFT, lines.LEFT), (RIGHT, lines.RIGHT)):
        # The left block has fewer bands, so they are taller and both blocks end level.
        band = (block.height - 56 * ROW) / len(sections)
        y = block.y
        for section in sections:
            yield section, block._replace(y=y, height=band)
            y += band
            for line in section.lines:
                yield line, block._replace(y=y, height=ROW)
                y += ROW


BANDS = [(item, box) for item, box in _rows() if isinstance(item, lines.Section)]
LINE_BOXES = {
    item.pos: _line_boxes(item, box) for item, box in _rows() if isinstance(item, lines.Line)
}
