"""Narrows the catalogue, for browsing and for selection."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from catalog.models import ValveQuerySet
from catalog.valves.wording import body_type_name
from sizing.curves import Characteristic

OWN, TYPICAL = ":own", ":typical"


class ValveFilter(forms.Form):
    """A value that is not on offer is ignored."""

    def __init__(self, data: Any, valves: ValveQuerySet) -> None:
        super().__init__(data, auto_id="filter_%s")
        self.all = valves
        kinds = set(
            valves.order_by().values_list("type__body_type", "type__maker", "dn").distinct()
        )
        bodies, makers, sizes = (sorted({kind[n] for kind in kinds} - {""}) for n in range(3))
        sources = [
            (OWN, _("the team's own")),
            (TYPICAL, _("built-in, typical")),
            *((m, m) for m in makers),
        ]
        for name, label, choices in (
            ("style", _("Style"), [(body, body_type_name(str(body))) for body in bodies]),
            ("maker", _("Manufacturer"), sources),
            ("size", _("Size"), [(str(dn), f"DN{dn}") for dn in sizes]),
            (
                "characteristic",
                _("Characteristic"),
                [(c.value, _(c.value)) for c in Characteristic],
            ),
        ):
            self.fields[name] = forms.ChoiceField(
                label=label, choices=[("", _("any")), *choices], required=False
            )
        self.fields["q"] = forms.CharField(
            label=_("Model"), required=False, max_length=100, widget=forms.SearchInput
        )

    def valves(self) -> ValveQuerySet:
        self.is_valid()
        chosen, valves = self.cleaned_data, self.all
        for name, column in (
            ("style", "type__body_type"),
            ("size", "dn"),
            ("characteristic", "characteristic"),
        ):
            if chosen.get(name):
                valves = valves.filter(**{column: chosen[name]})
        if (maker := chosen.get("maker")) in (OWN, TYPICAL):
            valves = valves.filter(team__isnull=maker == TYPICAL)
        elif maker:
            valves = valves.filter(type__maker=maker)
        for word in chosen.get("q", "").split()[:10]:
            valves = valves.filter(model__icontains=word)
        return valves
