from typing import Any

from django import forms
from django.utils.translation import gettext as _

from catalog.models import FlowTest
from common.formatting import swap_doubtful_mark
from common.forms import NumberField, as_id
from common.symbols import subscripts
from flowtests.readings.reduction import SCALABLE, TYPED, Bench, travel_key
from flowtests.report.figures import NAMES
from sizing.bench.reduce import SIGMAS
from sizing.curves import Characteristic
from sizing.keys import KEYS


class SettingsForm(forms.Form):
    def __init__(self, test: FlowTest, bench: Bench, data: Any) -> None:
        super().__init__(data)
        self.test, stored = test, test.settings
        self.fields["name"] = forms.CharField(label=_("Name"), max_length=200, initial=test.name)
        for key in TYPED:
            self._add_text(key, _(KEYS[key].label), stored.get(key, ""))
        self.fields["rig_check"] = forms.BooleanField(
            label=_("This is the standard 39 mm orifice: check the rig"),
            required=False,
            initial=stored.get("rig_check"),
        )
        self.corners = [
            (travel_key(r.travel), name)
            for r in bench.reductions
            for name in SIGMAS
            if (r.readings.vibration > 0).any()
        ]
        for travel, name in self.corners:
            label = subscripts(NAMES[name] + (f", {_('Travel')} {travel}" if travel else ""))
            initial = stored.get("sigmas", {}).get(travel, {}).get(name)
            self.fields[f"{name}-{travel}"] = NumberField(
                label=label, required=False, min_value=0.5, max_value=1000, initial=initial
            )
        for key in SCALABLE:
            for current, text in zip(
                (4, 20), stored.get("ranges", {}).get(key, ("", "")), strict=True
            ):
                self._add_text(f"{key}-{current}", f"{_(KEYS[key].label)}, {current} mA", text)

    def _add_text(self, name: str, label: str, text: str) -> None:
        self.fields[name] = forms.CharField(
            label=label, required=False, max_length=60, initial=swap_doubtful_mark(text)
        )

    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        ranges = [self[f"{key}-{current}"] for key in SCALABLE for current in (4, 20)]
        return [
            (
                _("The liquid, where the file does not say"),
                [self[name] for name in TYPED],
                True,
            ),
            (
                _("σ by hand, in place of the fit"),
                [self[f"{name}-{travel}"] for travel, name in self.corners],
                True,
            ),
            (_("Ranges of columns logged in mA"), ranges, any(field.value() for field in ranges)),
        ]

    def clean(self) -> None:
        for travel in {travel for travel, _name in self.corners}:
            values = list(
                filter(None, (self.cleaned_data.get(f"{name}-{travel}") for name in SIGMAS))
            )
            if values != sorted(values, reverse=True):
                self.add_error(f"sigma_c-{travel}", _("The three must fall in this order."))

    def save(self) -> None:
        data = self.cleaned_data
        sigmas = dict(self.test.settings.get("sigmas", {}))
        for travel in {travel for travel, _name in self.corners}:
            sigmas[travel] = {
                name: data[f"{name}-{travel}"] for name in SIGMAS if data[f"{name}-{travel}"]
            }
        excluded = self.data.getlist("excluded")  # type: ignore[attr-defined]
        self.test.name = data["name"]
        self.test.settings = {key: swap_doubtful_mark(data[key]) for key in TYPED} | {
            "rig_check": data["rig_check"],
            "ranges": {
                key: [swap_doubtful_mark(data[f"{key}-{current}"]) for current in (4, 20)]
                for key in SCALABLE
            },
            # While the file cannot be read, no row is shown to be ticked.
            "excluded": sorted(map(as_id, excluded))
            if "rows" in self.data
            else self.test.settings.get("excluded", []),
            "sigmas": sigmas,
        }
        self.test.save(update_fields=["name", "settings"])


class TestedValveForm(forms.Form):
    def __init__(self, test: FlowTest, data: Any) -> None:
        valve = test.valve
        known = (
            {
                "valve": valve.model,
                "valve_size": valve.size_label,
                "characteristic": valve.characteristic,
            }
            if valve
            else {}
        )
        super().__init__(data, initial=known, prefix="saved", use_required_attribute=False)
        self.fields["valve"] = forms.CharField(label=_("Model"), max_length=100)
        self.fields["valve_size"] = forms.CharField(
            label=_("Nominal size"), max_length=60, widget=forms.TextInput({"placeholder": "DN80"})
        )
        choices = [
            ("", _("by its curve")),
            *((each.value, _(each.value)) for each in Characteristic),
        ]
        self.fields["characteristic"] = forms.ChoiceField(
            label=_("Inherent characteristic"), choices=choices, required=False
        )
