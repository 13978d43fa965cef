"""What each line of a sheet says, as text in the active language."""

from common.formatting import current_language
from datasheets.fields.declaration import Field, Layout, Line, Range, words
from datasheets.sheet import case_cells
from datasheets.sheet.case_cells import Cells
from datasheets.sheet.data import Sheet
from datasheets.sheet.tag_texts import TagTexts


class Content:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.language = current_language()
        self.texts = TagTexts(sheet)

    def label(self, line: Line) -> str:
        return line.label.say(self.language).replace("Kv", self.sheet.preferences.coefficient)

    def cells(self, line: Line) -> Cells:
        if line.layout is Layout.CALCULATED:
            return case_cells.calculated(self.sheet, line.name)
        if line.layout is Layout.PER_CASE:
            return case_cells.given(self.sheet, line.fields[0])
        return Cells((self._joined(line),))

    def _joined(self, line: Line) -> str:
        texts = [self._part(part) for part in line.parts]
        if line.layout is Layout.LISTED or not any(texts):
            return ", ".join(filter(None, texts))
        if line.layout is Layout.LED and not any(texts[1:]):
            return texts[0]
        # A dash keeps the second of two values from being read as the first.
        return " / ".join(text or "–" for text in texts)

    def _part(self, part: Field | Range) -> str:
        if isinstance(part, Field):
            text = self.texts.of(part)
            return f"{words(part.prefix).say(self.language)} {text}".lstrip() if text else ""
        low = self.texts.of(part.low)
        high = self.texts.of(part.high)
        if part.high_is_plain and not low:
            return high
        ends = {"min.": low, "max.": high}
        return ", ".join(f"{end} {text}" for end, text in ends.items() if text)
