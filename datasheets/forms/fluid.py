"""The form for a team's own fluid."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from catalog.valves.wording import in_use
from common.versioned_forms import VersionedForm
from datasheets.fields.preferences import Preferences
from datasheets.fields.typed_text import swap_for_language
from datasheets.models import SavedFluid
from datasheets.models.tag import tags_naming
from sizing.constants import ATMOSPHERE
from sizing.fluid import Phase
from sizing.keys import KEYS
from sizing.messages import CaseError, Message
from sizing.properties.names import resolve, unknown
from sizing.reading.evidence import LIGHTEST_LIQUID, Evidence
from sizing.reading.fields import Fields
from sizing.reading.pressures import read_absolute
from sizing.words import name_key

_EXAMPLES = {
    "t1": "40 °C",
    "density": "870 kg/m3",
    "viscosity": "46 cSt",
    "vapour_pressure": "1 kPa(a)",
    "critical_pressure": "15 bar(a)",
}


def _name_problem(text: str) -> Message | None:
    """Why the text names no known fluid or composition; None if it names one."""
    try:
        return None if resolve(text) else unknown(text)
    except CaseError as error:
        return error.problems[0]


def _has_a_liquids_density(data: dict[str, Any]) -> bool:
    """Whether all that is typed, with the known fluid that it names, is of a liquid."""
    fields = Fields(data)
    named = resolve(fields.text("composition"))
    density = fields.si("density")
    if density and density < LIGHTEST_LIQUID:
        return False
    if fields.has("phase"):
        return fields.text("phase") == Phase.LIQUID
    if fields.has("gamma"):
        return False
    if named and named.phase is Phase.GAS and not fields.has("vapour_pressure"):
        return False
    return Evidence(data).phase is Phase.LIQUID


class FluidForm(VersionedForm, forms.ModelForm[SavedFluid]):
    changed_together = (("t1", "density"), ("t1", "viscosity"), ("t1", "vapour_pressure"))

    class Meta:
        model = SavedFluid
        fields = ["name", "phase", "composition", *SavedFluid.PROPERTIES]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.formatter = Preferences().formatter()
        phases = [
            ("", _("found from the data")),
            ("liquid", _("liquid")),
            ("gas", _("gas or vapour")),
        ]
        self.fields["phase"] = forms.ChoiceField(
            label=_("State at inlet"), choices=phases, required=False
        )
        self.fields["composition"].label = _("Known fluid or composition")
        self.fields["composition"].widget.attrs["list"] = "fluids"
        self.fields["composition"].help_text = _(
            "Optional. Whatever is left empty below is looked up from it at each operating point."
        )
        for key in SavedFluid.PROPERTIES:
            self.fields[key].label = _(KEYS[key].label)
            self.fields[key].widget.attrs["placeholder"] = _EXAMPLES.get(key, "")
            self.initial[key] = swap_for_language(key, self.initial.get(key, ""))
        self.fields["t1"].label = _("Temperature of these values")

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        fluid = self.instance
        key = name_key(name)
        if not key or _name_problem(name) is None:
            raise forms.ValidationError(
                _("That is the name of a known fluid, or no name. Choose another.")
            )
        if fluid.team.fluids.filter(key=key).exclude(pk=fluid.pk).exists():
            raise forms.ValidationError(_("The team already has a fluid of that name."))
        if fluid.pk and key != fluid.key and (users := tags_naming(fluid)):
            raise forms.ValidationError(in_use([tag.full_name for tag in users]))
        return name

    def clean_composition(self) -> str:
        text: str = self.cleaned_data["composition"]
        if text and (problem := _name_problem(text)):
            raise forms.ValidationError(self.formatter.say(problem))
        return text

    def clean(self) -> None:
        """Reads each property as sizing will, and refuses what it could not use."""
        data = self.cleaned_data
        for key in data.keys() & set(SavedFluid.PROPERTIES):
            data[key] = swap_for_language(key, data[key])
        fields = Fields(dict(data))
        for key in ("t1", "density", "viscosity"):
            fields.si(key)
        for key in ("vapour_pressure", "critical_pressure"):
            read_absolute(fields, key, ATMOSPHERE)
        for key in ("molar_mass", "gamma", "z"):
            fields.number(key)
        for problem in fields.problems:
            self.add_error(problem.key, self.formatter.say(problem))
        if self.errors.keys() - {"name"}:
            return
        if not any(map(fields.has, ("composition", "density", "molar_mass"))):
            self.add_error("density", _("Give a density, a molar mass or a composition."))
        elif fields.has("density") and not _has_a_liquids_density(data):
            text = _(
                "A gas's density follows its pressure. Give its molar mass instead; or, if this "
                "is a liquid, choose that state and check the density's unit."
            )
            self.add_error("density", text)
