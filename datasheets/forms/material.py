"""The form for a team's own body material."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.formatting import current_formatter
from common.forms import NumberField
from common.versioned_forms import VersionedForm
from datasheets.models import SavedMaterial
from datasheets.models.material import names_in
from sizing.answers import split_answer
from sizing.mechanical.reading.materials import our_materials
from sizing.mechanical.reading.phrases import atoms_of
from sizing.mechanical.reading.rating_table import read_rating_table
from sizing.messages import CaseError

_EXAMPLE = "°C; Class 150; PN 16\n20; 15.5; 16\n120; 13.4; 16\n200; 10.3; 10"


def _identity(name: str) -> object:
    """The same for two names that a tag's line could not tell apart."""
    return our_materials(name) or atoms_of(name)


class MaterialForm(VersionedForm, forms.ModelForm[SavedMaterial]):
    changed_together = (("ratings", "source"),)

    class Meta:
        model = SavedMaterial
        fields = [
            "name", "other_names", "least_temperature", "most_temperature", "is_grey_iron",
            "ratings", "source",
        ]  # fmt: skip
        field_classes = dict.fromkeys(("least_temperature", "most_temperature"), NumberField)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].help_text = _(
            "With the name of a built-in material, it takes that one's place in all its spellings."
        )
        self.fields["ratings"].widget.attrs |= {"rows": 8, "placeholder": _EXAMPLE}
        self.fields["ratings"].help_text = _(
            "Paste a table from a spreadsheet, or separate its cells with semicolons: temperatures "
            "in °C down, ratings across."
        )

    def _check_name(self, name: str) -> None:
        if not atoms_of(name) or split_answer(name).words:
            raise forms.ValidationError(
                _("“%(name)s” cannot be a material's name.") % {"name": name}
            )
        for other in self.instance.team.materials.exclude(pk=self.instance.pk):
            if _identity(name) in map(_identity, (other.name, *names_in(other.other_names))):
                text = _("“%(name)s” already names the team's material “%(other)s”.")
                raise forms.ValidationError(text % {"name": name, "other": other})

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        self._check_name(name)
        if len(our_materials(name) or ()) > 1:
            raise forms.ValidationError(_("That names more than one material. Add each by itself."))
        return name

    def clean_other_names(self) -> str:
        text: str = self.cleaned_data["other_names"]
        own = our_materials(self.cleaned_data.get("name", ""))
        for name in names_in(text):
            self._check_name(name)
            if our_materials(name) not in (None, own):
                refusal = _(
                    "“%(name)s” is a built-in material. To replace it, give it as the name."
                )
                raise forms.ValidationError(refusal % {"name": name})
        return text

    def clean_ratings(self) -> str:
        text: str = self.cleaned_data["ratings"].replace("\r\n", "\n")
        try:
            read_rating_table(text)
        except CaseError as error:
            raise forms.ValidationError(current_formatter().say(error.problems[0])) from None
        return text

    def clean(self) -> None:
        super().clean()
        least, most = (
            self.cleaned_data.get(key) for key in ("least_temperature", "most_temperature")
        )
        if least is not None and most is not None and least >= most:
            self.add_error("least_temperature", _("It must be below the highest temperature."))
