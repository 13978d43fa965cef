"""Lays one valve's values over the form. What does not fit goes to the continuation page."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.symbols import subscripts
from common.templatetags.dates import document_date
from datasheets.fields import lines
from datasheets.fields.declaration import Line
from datasheets.fields.off_sheet import HEAD, TAG
from datasheets.sheet import notes
from datasheets.sheet.content import Content
from datasheets.sheet.data import Sheet
from datasheets.sheet.drafts import CHANGED
from datasheets.sheet.figures import STANDARD_CASES
from datasheets.sheet.pdf import blank, geometry
from datasheets.sheet.pdf.geometry import Box
from datasheets.sheet.pdf.text_fit import SMALLEST, PlacedText, fitted, wrapped

VALUE_SIZE = 7.0  # pt
SMALL_SIZE = 6.5
CASES_PER_TABLE = 6  # on the continuation page


class Overflow(NamedTuple):
    """A text that its cell has no room for."""

    number: str  # of its line, or the label of its revision
    label: str
    text: str


class Paragraph(NamedTuple):
    text: str
    is_ours: bool  # so F_L in it has a subscript; an engineer's text stays as typed

    @property
    def html(self) -> str:
        return subscripts(self.text) if self.is_ours else self.text


class FurtherRow(NamedTuple):
    """A line of the sheet, for the cases past the third."""

    number: int
    label: str
    unit: str
    values: list[str]


def columns(names: Sequence[str | None]) -> tuple[dict[int, int], list[int]]:
    """Which case stands in each of the three columns, and the cases left over."""
    placed = {
        column: names.index(name) for column, name in enumerate(STANDARD_CASES) if name in names
    }
    others = [case for case in range(len(names)) if case not in placed.values()]
    free = [column for column in range(len(STANDARD_CASES)) if column not in placed]
    return placed | dict(zip(free, others, strict=False)), others[len(free) :]


class Filling:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.content = Content(sheet)
        self.cells = {line.name: self.content.cells(line) for line in lines.VALUE_LINES}
        self.case_in_column, self.further_cases = columns([each.case for each in sheet.results])
        self.placed_texts: list[PlacedText] = []
        self.overflow: list[Overflow] = []

    def context(self) -> dict[str, object]:
        self._put_head()
        self._put_title_block()
        self._put_marks()
        for line in lines.VALUE_LINES:
            self._put_line(line)
        more_notes = self._put_notes()
        return {
            "title": blank.title(),
            "tag": self.content.texts.of(TAG),
            "document": self.sheet.title_block.get("document", ""),
            "stamp": self.sheet.stamp,
            "is_draft": not self.sheet.label,
            "placed_texts": self.placed_texts,
            "logo": b64encode(self.sheet.logo).decode(),
            "overflow": self.overflow,
            "tables": list(self._further_tables()),
            "notes": [paragraph.html for paragraph in more_notes],
        }

    def _put(
        self,
        box: Box,
        text: str,
        label: str,
        number: str = "",
        size: float = VALUE_SIZE,
        classes: str = "",
    ) -> None:
        """`label` and `number` name the text on the continuation page, should it go there."""
        if not text:
            return
        placed = fitted(box, text, size, classes)
        if placed is None:
            self.overflow.append(Overflow(number, label, text))
            placed = [PlacedText(box, _("see sheet 2"), SMALLEST, f"label {classes}")]
        self.placed_texts += placed

    def _put_head(self) -> None:
        name_box, stamp_box = geometry.TAG.split(54, 20)
        self._put(name_box, self.content.texts.of(TAG), TAG.label, size=13)
        classes = "centre" if self.sheet.label else "draft centre"
        self.placed_texts.append(PlacedText(stamp_box, self.sheet.stamp, 11, classes))
        for box, field in zip(geometry.HEAD_VALUES, HEAD, strict=True):
            self._put(box, self.content.texts.of(field), field.label)

    def _put_title_block(self) -> None:
        labels = blank.title_block_labels().items()
        for (_label_box, box), (key, label) in zip(geometry.PROJECT_ROWS, labels, strict=True):
            self._put(box, self.sheet.title_block.get(key, ""), label, size=7.5)
        rows = geometry.REVISION_ROWS[1:]
        for boxes, revision in zip(rows, self.sheet.revisions[-len(rows) :], strict=False):
            texts = (
                revision.label or "–",
                document_date(revision.day),
                revision.description or _("Draft"),
                revision.prepared,
                revision.checked,
                revision.approved,
            )
            for box, text, label in zip(boxes, texts, blank.revision_labels(), strict=True):
                self._put(box, text, label, revision.label, SMALL_SIZE)

    def _put_marks(self) -> None:
        """The REV. column. This sheet's own changes are in bold."""
        for name, boxes in geometry.LINE_BOXES.items():
            if mark := self.sheet.marks.get(name):
                classes = "centre" if mark in (self.sheet.label, CHANGED) else "label centre"
                self.placed_texts.append(PlacedText(boxes.revision, mark, SMALL_SIZE, classes))

    def _put_line(self, line: Line) -> None:
        boxes = geometry.LINE_BOXES[line.name]
        cells = self.cells[line.name]
        label = self.content.label(line)
        number = str(lines.NUMBERS[line.name])
        if boxes.label and line.name in blank.VARIABLE_LABELS:
            self.placed_texts.append(PlacedText(boxes.label, label, blank.LABEL, "label"))
        if boxes.unit is None:
            self._put(boxes.values[0], cells.values[0], label, number)
            return
        if cells.unit:
            unit = PlacedText(boxes.unit, cells.unit, SMALL_SIZE, "label centre", symbols=True)
            self.placed_texts.append(unit)
        for column, case in sorted(self.case_in_column.items()):
            where = _("%(label)s, column %(number)s") % {"label": label, "number": column + 1}
            self._put(boxes.values[column], cells.values[case], where, number, classes="centre")

    def _paragraphs(self) -> Iterator[Paragraph]:
        if self.further_cases:
            yield Paragraph(_("Further operating cases: see sheet 2."), is_ours=True)
        for text in notes.program_notes(self.sheet):
            yield Paragraph(text, is_ours=True)
        for text in notes.engineer_notes(self.sheet):
            yield Paragraph(text, is_ours=False)

    def _put_notes(self) -> list[Paragraph]:
        """Returns those that the lines had no room for."""
        paragraphs = list(self._paragraphs())
        free = [geometry.LINE_BOXES[line.name].values[0] for line in lines.NOTE_LINES]
        broken = [wrapped(paragraph.text, free[0], SMALL_SIZE) for paragraph in paragraphs]
        if None in broken or sum(len(rows) for rows in broken if rows) > len(free):
            reference = _("Notes continue on sheet 2.")
            self.placed_texts.append(PlacedText(free.pop(), reference, SMALL_SIZE, "label"))
        for done, (paragraph, rows) in enumerate(zip(paragraphs, broken, strict=True)):
            if rows is None or len(rows) > len(free):
                return paragraphs[done:]
            for row in rows:
                placed = PlacedText(free.pop(0), row, SMALL_SIZE, symbols=paragraph.is_ours)
                self.placed_texts.append(placed)
        return []

    def _further_tables(self) -> Iterator[list[FurtherRow]]:
        case_lines = [line for line in lines.VALUE_LINES if line.has_case_columns]
        for start in range(0, len(self.further_cases), CASES_PER_TABLE):
            cases = self.further_cases[start : start + CASES_PER_TABLE]
            yield [self._further_row(line, cases) for line in case_lines]

    def _further_row(self, line: Line, cases: Sequence[int]) -> FurtherRow:
        cells = self.cells[line.name]
        return FurtherRow(
            number=lines.NUMBERS[line.name],
            label=subscripts(self.content.label(line)),
            unit=subscripts(cells.unit),
            values=[cells.values[case] for case in cases],
        )
