"""The fields that stand in the tag page's rows, around its grid."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django import forms
from django.utils.choices import CallableChoiceIterator
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.models import Valve
from common.forms import as_id
from common.symbols import subscripts
from datasheets.fields.declaration import MAX_TEXT, Field, FormRow, InRow
from datasheets.fields.registry import fields_in
from datasheets.fields.typed_text import swap_for_language
from datasheets.forms.choices import CHOICES, Choice, choices_of
from datasheets.forms.markup import field_html, row_html
from datasheets.forms.valves import ValveSelect, valve_choices
from datasheets.models import Tag
from datasheets.tags.privacy import fluid_refusal
from datasheets.tags.spelling import choice_meant
from sizing.reading.fields import MAX_VALUE_LENGTH

_ROWS = {row: fields_in(row) for row in FormRow}
_FOLDED_ROWS = (FormRow.SITE, FormRow.TRIM_GEOMETRY, FormRow.TEST_DATA)
_SPECIAL_ROWS = (FormRow.STAGES, FormRow.PLATE, FormRow.HEATING)


def _text_field(field: Field, place: InRow) -> forms.CharField:
    attributes = {}
    if place.suggestions:
        attributes["list"] = place.suggestions
    if place.placeholder:
        attributes["placeholder"] = _(place.placeholder)
    is_free_text = field.max_length >= MAX_TEXT
    return forms.CharField(
        label=subscripts(field.label),
        required=field.key == "tag",
        max_length=field.max_length if is_free_text else MAX_VALUE_LENGTH,
        widget=forms.TextInput(attributes),
    )


class NewNameForm(forms.Form):
    """For a tag in the bin, whose name another has taken."""

    name = forms.CharField(label=gettext_lazy("Tag"), max_length=MAX_VALUE_LENGTH)

    def clean_name(self) -> str:
        return " ".join(self.cleaned_data["name"].split())


class TagForm(forms.Form):
    """It refuses only what cannot be stored, so that an unfinished tag can be saved."""

    def __init__(self, tag: Tag, data: Any = None) -> None:
        super().__init__(data)
        self.tag = tag
        stored = tag.texts()
        for fields in _ROWS.values():
            for field, place in fields:
                self._add(field, place, stored.get(field.key, ""))

    def _add(self, field: Field, place: InRow, stored: str) -> None:
        key = field.key
        if key == "valve":
            self.initial[key] = str(self.tag.valve_id or "")
            widget = ValveSelect(choices=CallableChoiceIterator(self._valves))
            self.fields[key] = forms.CharField(label=field.label, required=False, widget=widget)
        elif key in CHOICES:
            meant = choice_meant(key, stored)
            self.initial[key] = stored if meant is None else meant
            choices = partial(choices_of, key, self.initial[key])
            self.fields[key] = forms.ChoiceField(label=field.label, required=False, choices=choices)
        else:
            self.initial[key] = swap_for_language(key, stored)
            self.fields[key] = _text_field(field, place)

    def _valves(self) -> Iterator[Choice]:
        yield "", _("none: type the coefficients")
        yield from valve_choices(self.tag.project)

    def clean_valve(self) -> Valve | None:
        chosen = self.cleaned_data["valve"]
        if not chosen:
            return None
        if as_id(chosen) == self.tag.valve_id:
            return self.tag.valve
        valves = self.tag.project.valves().select_related("type")
        valve = valves.filter(pk=as_id(chosen)).first()
        if valve is None:
            raise forms.ValidationError(_("That valve is not in the catalogue. Pick another."))
        return valve

    def clean_tag(self) -> str:
        name = " ".join(self.cleaned_data["tag"].split())
        if (
            (name != self.tag.tag or self.tag.deleted)
            and self.tag.project.pk
            and self.tag.project.tags.filter(tag=name).exclude(pk=self.tag.pk).exists()
        ):
            raise forms.ValidationError(_("This project already has a tag of that name."))
        return name

    def clean(self) -> None:
        name = self.cleaned_data.get("fluid", "")
        if refusal := fluid_refusal(self.tag.project, name):
            self.add_error("fluid", refusal)
            self.cleaned_data["fluid"] = name  # or the preview would size the tag's former fluid

    def apply(self) -> None:
        """Puts the valid fields on the tag, without saving it."""
        self.is_valid()
        texts = dict(self.cleaned_data)
        self.tag.valve = texts.pop("valve", self.tag.valve)
        self.tag.set_texts({key: swap_for_language(key, text) for key, text in texts.items()})

    def _widths(self, row: FormRow) -> dict[str, int]:
        """The row's keys, each with the width of its field."""
        return {field.key: place.width for field, place in _ROWS[row]}

    def _html(self, widths: dict[str, int]) -> SafeString:
        return row_html(field_html(self[key], f"span-{width}") for key, width in widths.items())

    def _row(self, row: FormRow) -> SafeString:
        return self._html(self._widths(row))

    def _rating_row(self) -> SafeString:
        """Of rated Kv and rated Cv it has the project's, and the other only if that is filled."""
        own, other = "rated_kv", "rated_cv"
        if self.tag.project.coefficient == "Cv":
            own, other = other, own
        shown = [own, other] if self[other].value() else [own]
        widths: dict[str, int] = {}
        for key, width in self._widths(FormRow.RATING).items():
            if key == "rated_kv":
                widths |= dict.fromkeys(shown, width)
            elif key != "rated_cv":
                widths[key] = width
        return self._html(widths)

    # For the templates.

    def identity(self) -> SafeString:
        return self._row(FormRow.IDENTITY)

    def medium(self) -> SafeString:
        return self._row(FormRow.MEDIUM)

    def choice(self) -> SafeString:
        return self._row(FormRow.PIPES_AND_VALVE)

    def coefficients(self) -> SafeString:
        return self._rating_row() + self._row(FormRow.FACTORS)

    def site(self) -> SafeString:
        return self._row(FormRow.SITE)

    def trim_details(self) -> SafeString:
        return self._row(FormRow.TRIM_GEOMETRY) + self._row(FormRow.TEST_DATA)

    def staging(self) -> SafeString:
        return self._row(FormRow.STAGES)

    def plate_and_circuit(self) -> SafeString:
        return self._row(FormRow.PLATE) + self._row(FormRow.HEATING)

    def name_only(self) -> SafeString:
        return field_html(self["tag"])

    def _holds_anything(self, rows: tuple[FormRow, ...]) -> bool:
        return any(self[key].value() for row in rows for key in self._widths(row))

    @property
    def has_details(self) -> bool:
        return self._holds_anything(_FOLDED_ROWS)

    @property
    def has_special_duty(self) -> bool:
        return self._holds_anything(_SPECIAL_ROWS)
