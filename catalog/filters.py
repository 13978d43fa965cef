"""Narrows the catalogue, for browsing and for selection."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from catalog.models import ValveQuerySet
from catalog.valves.wording import body_type_name
from sizing.curves import Characteristic
from sizing.kinds import style_in

# Choices of maker that stand for a whole part of the catalogue.
OWN = ":own"
TYPICAL = ":typical"
# Choices of style.
PREFERRED = ":preferred"  # it narrows nothing here: the selection does that
UNKNOWN = ":unknown"
MAX_SEARCH_WORDS = 10
_COLUMNS = {"size": "dn", "characteristic": "characteristic"}


def _style_name(style: str) -> str:
    return _("not known") if style == UNKNOWN else body_type_name(style)


class ValveFilter(forms.Form):
    """A value that is not on offer is ignored."""

    def __init__(self, data: Any, valves: ValveQuerySet, preferred: str = "") -> None:
        """With `preferred`, there is a choice of that style before the others."""
        super().__init__(data, auto_id="filter_%s")
        self.all = valves
        kinds = set(
            valves.order_by().values_list("type__body_type", "type__maker", "dn").distinct()
        )
        self.body_types: dict[str, set[str]] = {}  # as they are stored, by the style that they name
        for body, _maker, _dn in kinds:
            self.body_types.setdefault(style_in(body) or UNKNOWN, set()).add(body)
        styles = [
            (str(name), _style_name(name)) for name in sorted(self.body_types, key=_style_name)
        ]
        if preferred:
            first = _("%(style)s, or else others") % {"style": body_type_name(preferred)}
            styles.insert(0, (PREFERRED, first))
        makers = sorted({maker for _body, maker, _dn in kinds if maker})
        sizes = sorted({dn for _body, _maker, dn in kinds})
        parts = [(OWN, _("the team's own")), (TYPICAL, _("built-in, typical"))]
        self._add_choice("style", _("Style"), styles)
        self._add_choice("maker", _("Manufacturer"), parts + [(maker, maker) for maker in makers])
        self._add_choice("size", _("Size"), [(str(dn), f"DN{dn}") for dn in sizes])
        characteristics = [(each.value, _(each.value)) for each in Characteristic]
        self._add_choice("characteristic", _("Characteristic"), characteristics)
        self.fields["q"] = forms.CharField(
            label=_("Model"), required=False, max_length=100, widget=forms.SearchInput
        )

    def _add_choice(self, name: str, label: str, choices: list[tuple[str, str]]) -> None:
        self.fields[name] = forms.ChoiceField(
            label=label, choices=[("", _("any")), *choices], required=False
        )

    def _body_types_of(self, asked: str) -> set[str]:
        """An address may also name one body type as it is stored, such as "Globe valve"."""
        if asked in self.body_types:
            return self.body_types[asked]
        return {body for own in self.body_types.values() for body in own if body == asked != ""}

    def valves(self) -> ValveQuerySet:
        """Those that meet every choice, and have every searched word in their model."""
        self.is_valid()  # fills `cleaned_data` with the values that are on offer
        chosen = self.cleaned_data
        valves = self.all
        if stored := self._body_types_of(self.data.get("style", "")):
            valves = valves.filter(type__body_type__in=stored)
        for name, column in _COLUMNS.items():
            if chosen.get(name):
                valves = valves.filter(**{column: chosen[name]})
        maker = chosen.get("maker")
        if maker in (OWN, TYPICAL):
            valves = valves.filter(team__isnull=maker == TYPICAL)
        elif maker:
            valves = valves.filter(type__maker=maker)
        for word in chosen.get("q", "").split()[:MAX_SEARCH_WORDS]:
            valves = valves.filter(model__icontains=word)
        return valves
