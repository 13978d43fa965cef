"""The empty form: rules, bands and labels. It is the same for every valve."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.formatting import current_language
from datasheets.fields import lines
from datasheets.fields.off_sheet import HEAD
from datasheets.sheet.line_texts import title_block_labels
from datasheets.sheet.pdf import geometry
from datasheets.sheet.pdf.geometry import Box
from datasheets.sheet.pdf.text_fit import PlacedText

LABEL = 6.8  # pt
# These name Kv or Cv, so they are drawn with the values.
VARIABLE_LABELS = {name for name, line in lines.LINES.items() if "Kv" in line.label.en}


def title() -> str:
    return _("Control valve specification sheet")


def revision_labels() -> list[str]:
    return [_("Rev."), _("Date"), _("Description"), _("Prepared"), _("Checked"), _("Approved")]


def _cells() -> Iterator[Box]:
    yield from (geometry.LOGO, geometry.TITLE)
    yield geometry.TAG_LABEL._replace(width=geometry.RIGHT.width)
    yield from (box._replace(height=2 * box.height) for box in geometry.HEAD_LABELS)
    for boxes in geometry.LINE_BOXES.values():
        yield from filter(
            None, (boxes.revision, boxes.number, boxes.label, boxes.unit, *boxes.values)
        )
    for row in geometry.REVISION_ROWS + geometry.PROJECT_ROWS:
        yield from row


def _labels() -> Iterator[PlacedText]:
    language = current_language()
    yield PlacedText(geometry.HEADLINE, title(), 10.5, "centre")
    yield PlacedText(geometry.SUBTITLE, _("Sizing by IEC 60534-2-1"), 6.5, "label centre")
    yield PlacedText(geometry.TAG_LABEL, _("Tag"), LABEL, "label")
    for box, field in zip(geometry.HEAD_LABELS, HEAD, strict=True):
        yield PlacedText(box, field.label, 6.2, "label")
    for section, band in geometry.BANDS:
        revision, number, rest = band.split(6, 6, band.width - 12)
        yield PlacedText(rest, section.title.say(language).upper(), LABEL, "band")
        if section in (lines.LEFT[0], lines.RIGHT[0]):
            yield PlacedText(revision, "REV.", 6, "label centre")
            yield PlacedText(number, "POS.", 6, "label centre")
    for name, line in lines.LINES.items():
        boxes = geometry.LINE_BOXES[name]
        yield PlacedText(boxes.number, str(lines.NUMBERS[name]), 6.2, "label centre")
        if boxes.label and name not in VARIABLE_LABELS:
            yield PlacedText(boxes.label, line.label.say(language), LABEL, "label", symbols=True)
    for box, text in zip(geometry.REVISION_ROWS[0], revision_labels(), strict=True):
        yield PlacedText(box, text, 6.2, "label")
    for row, text in zip(geometry.PROJECT_ROWS, title_block_labels().values(), strict=True):
        yield PlacedText(row[0], text, LABEL, "label")


def _path(boxes: list[Box]) -> str:
    """The outlines, as the data of an SVG path."""
    return "".join(f"M{x:.2f} {y:.2f}h{w:.2f}v{h:.2f}h{-w:.2f}z" for x, y, w, h in boxes)


def context() -> dict[str, object]:
    bands = [box for _section, box in geometry.BANDS]
    return {
        "shading": _path([*bands, *geometry.REVISION_ROWS[0]]),
        "hairlines": _path([*_cells(), *bands]),
        "frames": _path([geometry.HEAD, geometry.LEFT, geometry.RIGHT, geometry.FOOT]),
        "placed_texts": list(_labels()),
    }
