"""Lays one valve's values over the form. What does not fit goes to the continuation page."""

from base64 import b64encode
from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from common.symbols import subscripts
from datasheets.fields import lines
from datasheets.sheet import notes
from datasheets.sheet.content import Cells, Content, typed_text
from datasheets.sheet.data import Sheet
from datasheets.sheet.figures import STANDARD_CASES
from datasheets.sheet.pdf import blank, geometry
from datasheets.sheet.pdf.geometry import Box
from datasheets.sheet.pdf.text_fit import SMALLEST, PlacedText, fitted, wrapped

VALUE = 7.0  # pt
NOTE = 6.5
CASES_PER_TABLE = 6


def columns(names: Sequence[str | None]) -> tuple[dict[int, int], list[int]]:
    """Which case stands in each of the three columns, and the cases left over."""
    placed = {
        column: names.index(name) for column, name in enumerate(STANDARD_CASES) if name in names
    }
    others = [case for case in range(len(names)) if case not in placed.values()]
    free = [column for column in range(3) if column not in placed]
    return placed | dict(zip(free, others, strict=False)), others[len(free) :]


class Filling:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.content = sheet, Content(sheet)
        self.letterings: list[PlacedText] = []
        self.overflow: list[tuple[str, str, str]] = []  # position, label, text
        self.placed, self.further = columns([result.case for result in sheet.results])
        self.cells = {
            line.pos: self.content.cells(line)
            for line in lines.LINES
            if line not in lines.NOTE_LINES
        }

    def context(self) -> dict[str, object]:
        self._head_and_foot()
        for line in lines.LINES:
            if line.pos in self.cells:
                self._line(line, self.cells[line.pos])
        more_notes = self._notes()
        logo = self.sheet.logo
        return {
            "title": blank.title(),
            "tag": typed_text(self.sheet.values, "tag"),
            "document": self.sheet.title_block.get("document", ""),
            "stamp": self._stamp(),
            "is_draft": not self.sheet.label,
            "letterings": self.letterings,
            "logo": b64encode(logo).decode() if logo else "",
            "overflow": self.overflow,
            "tables": self._further_cases(),
            "notes": more_notes,
        }

    def _put(
        self, box: Box, text: str, pos: str, label: str, size: float = VALUE, classes: str = ""
    ) -> None:
        if not text:
            return
        letterings = fitted(box, text, size, classes)
        if letterings is None:
            self.overflow.append((pos, label, text))
            letterings = [PlacedText(box, _("see sheet 2"), SMALLEST, f"label {classes}")]
        self.letterings += letterings

    def _head_and_foot(self) -> None:
        sheet, language = self.sheet, self.content.language
        name, mark = geometry.TAG.split(54, 20)
        self._put(name, typed_text(sheet.values, "tag"), "", _("Tag"), 13)
        self.letterings.append(
            PlacedText(mark, self._stamp(), 11, "centre" if sheet.label else "draft centre")
        )
        for box, entry in zip(geometry.HEAD_VALUES, lines.HEAD, strict=True):
            self._put(box, self.content.text(entry.key), "", entry.label.say(language))
        labels = blank.title_block_labels().items()
        for (_label_box, box), (key, label) in zip(geometry.PROJECT_ROWS, labels, strict=True):
            self._put(box, sheet.title_block.get(key, ""), "", label, 7.5)
        for boxes, row in zip(geometry.REVISION_ROWS[1:], sheet.revisions[-5:], strict=False):
            texts = (row.label or "–", self._date(row.day), row.description or _("Draft"), *row[3:])
            for box, text, label in zip(boxes, texts, blank.revision_labels(), strict=True):
                self._put(box, text, row.label, label, 6.5)
        for line in lines.LINES:
            if mark_text := sheet.marks.get(str(line.pos)):
                box = geometry.LINE_BOXES[line.pos].revision
                weight = "" if mark_text in (sheet.label, "+") else "label "
                self.letterings.append(PlacedText(box, mark_text, 6.5, f"{weight}centre"))

    def _stamp(self) -> str:
        return f"{_('Rev.')} {self.sheet.label}" if self.sheet.label else _("DRAFT")

    def _date(self, day: date) -> str:
        return day.strftime("%d/%m/%Y" if self.content.language == "it" else "%Y-%m-%d")

    def _line(self, line: lines.Line, cells: Cells) -> None:
        boxes, label = geometry.LINE_BOXES[line.pos], self.content.label(line)
        if boxes.label and line.pos in blank.VARIABLE_LABELS:
            self.letterings.append(PlacedText(boxes.label, label, blank.LABEL, "label"))
        if boxes.unit is None:
            self._put(boxes.values[0], cells.values[0], str(line.pos), label)
            return
        if cells.unit:
            self.letterings.append(PlacedText(boxes.unit, cells.unit, 6.5, "label centre", True))
        for column, case in sorted(self.placed.items()):
            where = _("%(label)s, column %(number)s") % {"label": label, "number": column + 1}
            self._put(
                boxes.values[column], cells.values[case], str(line.pos), where, VALUE, "centre"
            )

    def _notes(self) -> list[str]:
        """Returns, as HTML, the notes that the lines had no room for."""
        ours = list(notes.program_notes(self.sheet))
        if self.further:
            ours.insert(0, _("Further operating cases: see sheet 2."))
        paragraphs = [(text, True) for text in ours]
        paragraphs += [(text, False) for text in notes.engineer_notes(self.sheet)]
        boxes = [geometry.LINE_BOXES[line.pos].values[0] for line in lines.NOTE_LINES]
        rows = [wrapped(text, boxes[0], NOTE) for text, _own in paragraphs]
        if None in rows or sum(len(each or ()) for each in rows) > len(boxes):
            last = boxes.pop()
            self.letterings.append(PlacedText(last, _("Notes continue on sheet 2."), NOTE, "label"))
        for done, ((_text, own), each) in enumerate(zip(paragraphs, rows, strict=True)):
            if each is None or len(each) > len(boxes):
                return [subscripts(text) if own else text for text, own in paragraphs[done:]]
            self.letterings += [PlacedText(boxes.pop(0), row, NOTE, symbols=own) for row in each]
        return []

    def _further_cases(self) -> list[list[tuple[int, str, str, list[str]]]]:
        per_case = [line for line in lines.LINES if geometry.LINE_BOXES[line.pos].unit]
        return [
            [
                (
                    line.pos,
                    subscripts(self.content.label(line)),
                    subscripts(self.cells[line.pos].unit),
                    [self.cells[line.pos].values[case] for case in cases],
                )
                for line in per_case
            ]
            for start in range(0, len(self.further), CASES_PER_TABLE)
            for cases in [self.further[start : start + CASES_PER_TABLE]]
        ]
