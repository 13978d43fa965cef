"""A sheet as the text of each line, to compare two of them."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils import translation
from django.utils.translation import gettext as _

from common.formatting import current_language
from datasheets.fields import lines
from datasheets.fields.preferences import Preferences
from datasheets.sheet import notes
from datasheets.sheet.content import Content, typed_text
from datasheets.sheet.data import Sheet

NOTES = str(lines.NOTE_LINES[0].pos)


def printed(sheet: Sheet) -> dict[str, str]:
    """By position, or by key for the head, in the active language. Empty lines are left out."""
    content = Content(sheet)
    texts = {"tag": typed_text(sheet.values, "tag")} | {
        e.key: content.text(e.key) for e in lines.HEAD
    }
    for line in lines.LINES[: -len(lines.NOTE_LINES)]:
        cells = content.cells(line)
        if any(cells.values):
            texts[str(line.pos)] = (
                f"{' | '.join(value or '–' for value in cells.values)} {cells.unit}".strip()
            )
    texts[NOTES] = "\n".join([*notes.program_notes(sheet), *notes.engineer_notes(sheet)])
    return {name: text for name, text in texts.items() if text}


def canonical(sheet: Sheet) -> dict[str, str]:
    """The same whatever the project's language and units: those change no line's content."""
    with translation.override("en"):
        return printed(replace(sheet, preferences=Preferences()))


def changed_lines(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    names = {name for name in {*before, *after} if before.get(name) != after.get(name)}
    return [name for name in line_labels() if name in names]


def line_labels() -> dict[str, str]:
    language = current_language()
    head = {"tag": _("Tag")} | {entry.key: entry.label.say(language) for entry in lines.HEAD}
    return head | {str(line.pos): line.label.say(language) for line in lines.LINES if line.entries}
