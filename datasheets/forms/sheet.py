"""The fields that stand in the form under the title of their section of the sheet."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.formatting import current_language
from datasheets.fields import lines
from datasheets.fields.declaration import MAX_TEXT, Field
from datasheets.fields.off_sheet import HEAD
from datasheets.fields.registry import SECTION_FIELDS
from datasheets.fields.typed_text import as_stored, swap_for_language
from datasheets.forms.markup import folded_section
from datasheets.models import Tag
from datasheets.tags.privacy import material_refusal


def _widget(field: Field) -> forms.Widget:
    if field.max_length > MAX_TEXT:
        return forms.Textarea({"rows": 4})
    return forms.TextInput({"list": f"usual-{field.key}"} if field.usual else {})


class SheetForm(forms.Form):
    def __init__(self, tag: Tag, data: Any = None) -> None:
        initial = {key: swap_for_language(key, text) for key, text in tag.texts().items()}
        super().__init__(data, initial=initial)
        self.project = tag.project
        self.language = current_language()
        for key, field in SECTION_FIELDS.items():
            self.fields[key] = forms.CharField(
                label=field.label,
                required=False,
                max_length=field.max_length,
                widget=_widget(field),
            )

    def clean_body_material(self) -> str:
        text: str = self.cleaned_data["body_material"]
        if refusal := material_refusal(self.project, text):
            raise forms.ValidationError(refusal)
        return text

    def texts(self, before: Mapping[str, str]) -> dict[str, str]:
        """Of a valid form, as they are stored. `before` is what was stored when it was made."""
        return {
            key: as_stored(key, text.replace("\r\n", "\n"), before.get(key, ""))
            for key, text in self.cleaned_data.items()
        }

    def usual_values(self) -> Iterator[tuple[str, list[str]]]:
        """For each field that has them, the values that the browser offers."""
        for key, field in SECTION_FIELDS.items():
            if field.usual:
                own = self.project.materials() if key == "body_material" else ()
                usual = (value.say(self.language) for value in field.usual_values)
                yield key, [*(material.name for material in own), *usual]

    def sections(self) -> Iterator[dict[str, Any]]:
        yield self._section(_("Identification"), HEAD)
        for section in lines.SECTIONS:
            if any(field.key in self.fields for field in section.fields):
                yield self._section(section.title.say(self.language), section.fields)

    def _section(self, title: str, fields: Iterable[Field]) -> dict[str, Any]:
        return folded_section(title, [self[each.key] for each in fields if each.key in self.fields])
