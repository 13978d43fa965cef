"""Narrows the catalogue, for browsing and for selection."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from catalog.models import ValveQuerySet
from catalog.valves.wording import body_type_name
from sizing.curves import Characteristic

# Choices of maker that stand for a whole part of the catalogue.
OWN = ":own"
TYPICAL = ":typical"
MAX_SEARCH_WORDS = 10
_COLUMNS = {"style": "type__body_type", "size": "dn", "characteristic": "characteristic"}


class ValveFilter(forms.Form):
    """A value that is not on offer is ignored."""

    def __init__(self, data: Any, valves: ValveQuerySet) -> None:
        super().__init__(data, auto_id="filter_%s")
        self.all = valves
        kinds = set(
            valves.order_by().values_list("type__body_type", "type__maker", "dn").distinct()
        )
        bodies = sorted({body for body, _maker, _dn in kinds if body})
        makers = sorted({maker for _body, maker, _dn in kinds if maker})
        sizes = sorted({dn for _body, _maker, dn in kinds})
        parts = [(OWN, _("the team's own")), (TYPICAL, _("built-in, typical"))]
        self._add_choice("style", _("Style"), [(body, body_type_name(body)) for body in bodies])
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

    def valves(self) -> ValveQuerySet:
        """Those that meet every choice, and have every searched word in their model."""
        self.is_valid()  # fills `cleaned_data` with the values that are on offer
        chosen = self.cleaned_data
        valves = self.all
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
