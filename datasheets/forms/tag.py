"""The tag page's fields for the valve as a whole."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django import forms
from django.utils.choices import CallableChoiceIterator
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.models import Valve
from catalog.valves import builtin
from catalog.valves.spec import TypeSpec
from common.formatting import current_language
from common.forms import as_id
from common.symbols import subscripts
from datasheets.fields import lines
from datasheets.fields.typed_text import swap_for_language
from datasheets.forms.markup import field_html, row_html
from datasheets.forms.valves import ValveSelect, valve_choices
from datasheets.models import Tag
from sizing.curves import Characteristic
from sizing.keys import KEYS
from sizing.reading.fields import MAX_VALUE_LENGTH
from sizing.reading.fluid import TWO_PHASE_MODELS
from sizing.reading.phase import PHASES
from sizing.reading.valve import characteristic_of
from sizing.words import fold

_TRIM_DETAILS = ("holes", "orifice_area", "wetted_perimeter", "xfz", "kc", "a_eta", "strouhal")
_TEXTS = (
    "tag", "service", "fluid", "pipe_in", "pipe_out", "pipe_wall", "atmosphere", "valve_size", "fl",
    "xt", "fd", "rated_kv", "rated_cv", "rangeability", *_TRIM_DETAILS,
)  # fmt: skip
_SUGGESTED = {
    "fluid": "fluids",
    "pipe_in": "pipes",
    "pipe_out": "pipes",
    "valve_size": "valve-sizes",
}


def style_label(style: TypeSpec) -> str:
    language = current_language()
    parts = (("trim", style.trim), ("flow_direction", style.flow_direction))
    return ", ".join(lines.translated(key, text, language) for key, text in parts if text)


class TagForm(forms.Form):
    """It refuses only what cannot be stored, so that an unfinished tag can be saved."""

    def __init__(self, tag: Tag, data: Any = None) -> None:
        initial = {key: swap_for_language(key, getattr(tag, key)) for key in _TEXTS}
        initial |= {
            "phase": PHASES.get(fold(tag.phase), tag.phase),
            "characteristic": characteristic_of(tag.characteristic) or tag.characteristic,
            "two_phase_model": TWO_PHASE_MODELS.get(fold(tag.two_phase_model), tag.two_phase_model),
            "style": tag.style,
            "valve": str(tag.valve_id or ""),
        }
        super().__init__(data, initial=initial)
        self.tag = tag
        for key in _TEXTS:
            self.fields[key] = self._text_field(key)
        self.fields["atmosphere"].widget.attrs["placeholder"] = _("101.325 kPa")
        for key, example in (
            ("pipe_wall", "mm"),
            ("orifice_area", "mm²"),
            ("wetted_perimeter", "mm"),
        ):
            self.fields[key].widget.attrs["placeholder"] = f"… {example}"
        self._add_choices("phase", self._phases)
        self._add_choices("characteristic", self._characteristics)
        self._add_choices("two_phase_model", self._two_phase_models)
        self._add_choices("style", self._styles)
        self.fields["valve"] = forms.CharField(
            label=_("Catalogue valve"),
            required=False,
            widget=ValveSelect(choices=CallableChoiceIterator(self._valves)),
        )

    def _text_field(self, key: str) -> forms.CharField:
        longest = lines.MAX_TEXT if key in ("service", "fluid") else MAX_VALUE_LENGTH
        attributes = {"list": _SUGGESTED[key]} if key in _SUGGESTED else {}
        return forms.CharField(
            label=subscripts(_(KEYS[key].label)),
            required=key == "tag",
            max_length=longest,
            widget=forms.TextInput(attributes),
        )

    def _add_choices(self, key: str, usual: Any) -> None:
        def choices() -> list[Any]:
            offered = list(usual())
            values = {v for c in offered for v, _l in (c[1] if isinstance(c[1], list) else [c])}
            # A value that came from a list stays on offer, or saving would drop it.
            stored = self.initial[key]
            return offered if stored in values else [*offered, (stored, stored)]

        self.fields[key] = forms.ChoiceField(
            label=_(KEYS[key].label), required=False, choices=choices
        )

    def _phases(self) -> Iterator[tuple[str, str]]:
        yield "", _("found from the data")
        yield "liquid", _("liquid")
        yield "gas", _("gas or vapour")
        yield "two-phase", _("two-phase")

    def _two_phase_models(self) -> Iterator[tuple[str, str]]:
        yield "", _("homogeneous")
        yield "separated", _("separated")

    def _characteristics(self) -> Iterator[tuple[str, str]]:
        yield "", ""
        yield from ((each.value, _(each.value)) for each in Characteristic)

    def _styles(self) -> Iterator[tuple[str, Any]]:
        yield "", _("none")
        for body, styles in groupby(builtin.styles().values(), lambda style: style.body):
            group = f"{_(body)} ({_('typical')})"
            yield group, [(style.name, f"{_(body)}: {style_label(style)}") for style in styles]

    def _valves(self) -> Iterator[tuple[str, Any]]:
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
            name != self.tag.tag
            and self.tag.project.pk
            and self.tag.project.tags.filter(tag=name).exclude(pk=self.tag.pk).exists()
        ):
            raise forms.ValidationError(_("This project already has a tag of that name."))
        return name

    def apply(self) -> None:
        """Put the valid fields on the tag, without saving it."""
        self.is_valid()
        for key, value in self.cleaned_data.items():
            setattr(self.tag, key, swap_for_language(key, value) if key in _TEXTS else value)

    def _row(self, **widths: int) -> SafeString:
        """In twelfths."""
        return row_html(field_html(self[name], f"span-{width}") for name, width in widths.items())

    def identity(self) -> SafeString:
        return self._row(tag=3, service=9)

    def medium(self) -> SafeString:
        return self._row(fluid=5, phase=4, two_phase_model=3)

    def choice(self) -> SafeString:
        return self._row(pipe_in=3, pipe_out=3, valve=6)

    def coefficients(self) -> SafeString:
        other, own = sorted(("rated_kv", "rated_cv"), key=self._is_preferred)
        rated = {own: 3} | ({other: 3} if self[other].value() else {})
        first = self._row(valve_size=3, **rated, characteristic=3, rangeability=3)
        return first + self._row(fl=3, xt=3, fd=3, style=3)

    def site(self) -> SafeString:
        return self._row(pipe_wall=3, atmosphere=3)

    def trim_details(self) -> SafeString:
        first = self._row(holes=3, orifice_area=3, wetted_perimeter=3)
        return first + self._row(xfz=3, kc=3, a_eta=3, strouhal=3)

    def name_only(self) -> SafeString:
        return field_html(self["tag"])

    @property
    def has_details(self) -> bool:
        return any(self[key].value() for key in ("pipe_wall", "atmosphere", *_TRIM_DETAILS))

    def _is_preferred(self, key: str) -> bool:
        return key.endswith(self.tag.project.coefficient.lower())
