"""A sheet as the text of each line, to compare two of them."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from common.formatting import current_language
from datasheets.fields import lines
from datasheets.fields.off_sheet import HEAD, TAG
from datasheets.fields.preferences import Preferences
from datasheets.sheet import notes
from datasheets.sheet.content import Content
from datasheets.sheet.data import Sheet

TITLE_BLOCK = "title_block"


def printed(sheet: Sheet) -> dict[str, str]:
    """By the name of the line or of the head's field, in the active language, without blanks."""
    content = Content(sheet)
    texts = {field.key: content.texts.of(field) for field in (TAG, *HEAD)}
    for line in lines.VALUE_LINES:
        cells = content.cells(line)
        if any(cells.values):
            values = " | ".join(value or "–" for value in cells.values)
            texts[line.name] = f"{values} {cells.unit}".strip()
    texts["notes"] = "\n".join(note.text for note in notes.all_notes(sheet))
    texts |= {f"{TITLE_BLOCK}/{key}": text for key, text in sheet.title_block.items()}
    return {name: text for name, text in texts.items() if text}


def canonical(sheet: Sheet) -> dict[str, str]:
    """The same whatever the project's language and units: those change no line's content."""
    with translation.override("en"):
        return printed(replace(sheet, preferences=Preferences()))


def changed_lines(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    """Their names, in the sheet's order."""
    return [name for name in line_labels() if before.get(name) != after.get(name)]


def line_labels() -> dict[str, str]:
    """By name, as in `printed`."""
    labels = {field.key: field.label for field in (TAG, *HEAD)}
    for line in (*lines.VALUE_LINES, lines.LINES["notes"]):
        labels[line.name] = line.label.say(current_language())
    return labels | {f"{TITLE_BLOCK}/{key}": label for key, label in title_block_labels().items()}


def title_block_labels() -> dict[str, str]:
    return {
        "client": _("Client"),
        "plant": _("Plant"),
        "project": pgettext("title block", "Project"),
        "document": _("Document no."),
    }
