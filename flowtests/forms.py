"""The forms on a flow test's page: its settings, and the valve to make of it."""

from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _

from catalog.models import FlowTest
from catalog.valves.building import BODY_TYPES, ROTARY_BODIES
from common.formatting import swap_doubtful_mark
from common.forms import NumberField, as_id
from common.symbols import subscripts
from common.versioned_forms import VersionedForm
from flowtests.readings.liquid import PROPERTIES
from flowtests.readings.reduction import SCALABLE, TYPED, Bench, travel_key
from flowtests.report.figures import NAMES
from sizing.bench.reduce import SIGMAS
from sizing.curves import Characteristic
from sizing.keys import KEYS

CURRENTS = (4, 20)  # mA, at the ends of a transmitter's range


class Group(NamedTuple):
    """Fields that fold away under one title."""

    title: str
    fields: list[forms.BoundField]
    is_open: bool


class SettingsForm(VersionedForm, forms.Form):
    """What the file does not say, and what the user overrules."""

    changed_together = [
        ("fluid", *PROPERTIES),
        *([f"{key}-{current}" for current in CURRENTS] for key in SCALABLE),
    ]

    def __init__(self, test: FlowTest, bench: Bench, data: Any) -> None:
        super().__init__(data)
        self.test = test
        stored = test.settings
        self.fields["name"] = forms.CharField(label=_("Name"), max_length=200, initial=test.name)
        for key in TYPED:
            self._add_text(key, _(KEYS[key].label), stored.get(key, ""))
        self.fields["rig_check"] = forms.BooleanField(
            label=_("This is the standard 39 mm orifice: check the rig"),
            required=False,
            initial=stored.get("rig_check"),
        )
        # Only a travel at which vibration was measured has σ values to overrule.
        self.travels = [
            travel_key(reduction.travel)
            for reduction in bench.reductions
            if (reduction.readings.vibration > 0).any()
        ]
        for travel in self.travels:
            self._add_sigmas(travel, stored.get("sigmas", {}).get(travel, {}))
        for key in SCALABLE:
            ends = stored.get("ranges", {}).get(key, ("", ""))
            for current, text in zip(CURRENTS, ends, strict=True):
                self._add_text(f"{key}-{current}", f"{_(KEYS[key].label)}, {current} mA", text)

    def _add_sigmas(self, travel: str, stored: dict[str, float]) -> None:
        at_travel = f", {_('Travel')} {travel}" if travel else ""
        for name in SIGMAS:
            self.fields[f"{name}-{travel}"] = NumberField(
                label=subscripts(NAMES[name] + at_travel),
                required=False,
                min_value=0.5,
                max_value=1000,
                initial=stored.get(name),
            )

    def _add_text(self, name: str, label: str, text: str) -> None:
        self.fields[name] = forms.CharField(
            label=label, required=False, max_length=60, initial=swap_doubtful_mark(text)
        )

    def groups(self) -> list[Group]:
        liquid = [self[name] for name in TYPED]
        sigmas = [self[f"{name}-{travel}"] for travel in self.travels for name in SIGMAS]
        ranges = [self[f"{key}-{current}"] for key in SCALABLE for current in CURRENTS]
        has_ranges = any(field.value() for field in ranges)
        return [
            Group(_("The liquid, where the file does not say"), liquid, is_open=True),
            Group(_("σ by hand, in place of the fit"), sigmas, is_open=True),
            Group(_("Ranges of columns logged in mA"), ranges, is_open=has_ranges),
        ]

    def _sigmas_at(self, travel: str) -> dict[str, float]:
        """Those that were typed, by name."""
        typed = {name: self.cleaned_data.get(f"{name}-{travel}") for name in SIGMAS}
        return {name: value for name, value in typed.items() if value}

    def clean(self) -> None:
        for travel in self.travels:
            values = list(self._sigmas_at(travel).values())
            if values != sorted(values, reverse=True):
                self.add_error(f"sigma_c-{travel}", _("The three must fall in this order."))

    def excluded_rows(self) -> list[int]:
        """The stored ones, with the boxes that were ticked or cleared on the page."""
        stored = set(self.test.settings.get("excluded", []))
        # While the file cannot be read, no row is shown to be ticked.
        if "rows" not in self.data:
            return sorted(stored)
        ticked = set(map(as_id, self.data.getlist("excluded")))  # type: ignore[attr-defined]
        if "were_excluded" not in self.data:
            return sorted(ticked)
        were = set(map(as_id, self.data["were_excluded"].split()))
        return sorted(stored - (were - ticked) | (ticked - were))

    def save(self) -> None:
        data = self.cleaned_data
        sigmas = dict(self.test.settings.get("sigmas", {}))
        for travel in self.travels:
            sigmas[travel] = self._sigmas_at(travel)
        self.test.name = data["name"]
        self.test.settings = {key: swap_doubtful_mark(data[key]) for key in TYPED} | {
            "rig_check": data["rig_check"],
            "ranges": {
                key: [swap_doubtful_mark(data[f"{key}-{current}"]) for current in CURRENTS]
                for key in SCALABLE
            },
            "excluded": self.excluded_rows(),
            "sigmas": sigmas,
        }
        self.test.save(update_fields=["name", "settings"])


class TestedValveForm(forms.Form):
    """What a valve needs in the catalogue that a test cannot measure."""

    def __init__(self, test: FlowTest, bench: Bench, data: Any) -> None:
        known = {}
        if test.valve:
            known = {
                "valve": test.valve.model,
                "valve_size": test.valve.size_label,
                "characteristic": test.valve.characteristic,
            }
        super().__init__(data, initial=known, prefix="saved", use_required_attribute=False)
        self.fields["valve"] = forms.CharField(label=_("Model"), max_length=100)
        self.fields["valve_size"] = forms.CharField(
            label=_("Nominal size"), max_length=60, widget=forms.TextInput({"placeholder": "DN80"})
        )
        if bench.travel_unit == "°":
            bodies = [("", _("as saved, else not stated")), *((b, _(b)) for b in ROTARY_BODIES)]
        else:
            bodies = [("", _("as saved, else globe")), *((b, _(b)) for b in BODY_TYPES)]
        self.fields["body_type"] = forms.ChoiceField(
            label=_("Body type"), choices=bodies, required=False
        )
        choices = [
            ("", _("by its curve")),
            *((each.value, _(each.value)) for each in Characteristic),
        ]
        self.fields["characteristic"] = forms.ChoiceField(
            label=_("Inherent characteristic"), choices=choices, required=False
        )
