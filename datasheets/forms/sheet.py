"""The descriptive lines of the sheet, as form fields made from the table of lines."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.formatting import current_language
from datasheets.fields import lines
from datasheets.forms.markup import field_html, row_html
from datasheets.models import Tag


class SheetForm(forms.Form):
    def __init__(self, tag: Tag, data: Any = None) -> None:
        super().__init__(data, initial=tag.sheet)
        self.language = current_language()
        for key in lines.DESCRIPTIVE:
            entry = lines.ENTRIES[key]
            self.fields[key] = forms.CharField(
                label=entry.label.say(self.language),
                required=False,
                max_length=lines.max_length(key),
                widget=forms.TextInput({"list": f"usual-{key}"} if entry.usual else {}),
            )
        self.fields["notes"].widget = forms.Textarea({"rows": 4, "maxlength": lines.MAX_NOTES})

    def values(self) -> dict[str, str]:
        return {key: text.replace("\r\n", "\n") for key, text in self.cleaned_data.items() if text}

    def usual_values(self) -> Iterator[tuple[str, list[str]]]:
        for key in lines.DESCRIPTIVE:
            if usual := lines.ENTRIES[key].usual:
                yield key, [words.say(self.language) for words in usual]

    def sections(self) -> Iterator[dict[str, Any]]:
        yield self._section(_("Identification"), lines.HEAD)
        for section in lines.SECTIONS:
            entries = [entry for line in section.lines for entry in line.entries]
            if any(entry.key in self.fields for entry in entries):
                yield self._section(section.title.say(self.language), entries)

    def _section(self, title: str, entries: Sequence[lines.Entry]) -> dict[str, Any]:
        keys = [entry.key for entry in entries if entry.key in self.fields]
        return {
            "title": title,
            "fields": row_html((field_html(self[key]) for key in keys), "even"),
            "summary": " · ".join(str(text) for key in keys if (text := self[key].value())),
            "open": any(key in self.errors for key in keys),
        }
