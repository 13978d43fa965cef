"""The form for a project's settings, and its logo."""

from io import BytesIO
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from accounts.permissions import Right
from common.forms import NumberField
from common.versioned_forms import VersionedForm
from datasheets.models import Project
from datasheets.models.project import SELECTION_LIMITS

MAX_LOGO_BYTES = 2 * 2**20
MAX_LOGO_PIXELS = 25_000_000
LOGO_SIZE = (760, 310)  # its box on the sheet, at 600 dpi

LIMITS = ("noise_limit", "liquid_velocity_limit", "flashing_velocity_limit", "mach_limit")
# Pairs of limits, of which the first must not be above the second.
_ORDERED = (
    ("least_travel", "normal_travel"),
    ("normal_travel", "most_travel"),
    ("least_gain", "most_gain"),
    ("least_authority", "best_authority"),
)


def encode_logo(upload: "UploadedFile[bytes]") -> bytes:
    """A fresh PNG, so that nothing but the pixels of the upload is kept."""
    refusal = _("The logo must be a PNG or JPEG picture of at most 2 MB and 25 megapixels.")
    if upload.size is not None and upload.size > MAX_LOGO_BYTES:
        raise forms.ValidationError(refusal)
    try:
        with Image.open(upload, formats=["PNG", "JPEG"]) as opened:
            if opened.width * opened.height > MAX_LOGO_PIXELS:
                raise forms.ValidationError(refusal)
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise forms.ValidationError(refusal) from error
    picture.thumbnail(LOGO_SIZE)
    picture.info.clear()
    output = BytesIO()
    picture.save(output, "PNG")
    return output.getvalue()


class ProjectForm(VersionedForm, forms.ModelForm[Project]):
    new_logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=_("PNG or JPEG, up to 2 MB."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Project
        fields = [
            "name", "client", "plant", "number", "document", "units", "convert_units",
            "coefficient", "language", *LIMITS, "preset", *SELECTION_LIMITS,
            "checking", "numbering",
        ]  # fmt: skip
        field_classes = dict.fromkeys({*LIMITS, *SELECTION_LIMITS} - {"cavitation"}, NumberField)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].widget.attrs["autofocus"] = not self.instance.pk
        self.fields["checking"].disabled = Right.SET_CHECKING not in self.instance.may

    def selection_limits(self) -> list[forms.BoundField]:
        return [self[name] for name in SELECTION_LIMITS]

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        for low, high in _ORDERED:
            if low in data and high in data and data[low] > data[high]:
                text = _("It must not be above “%(other)s”.") % {"other": self.fields[high].label}
                self.add_error(low, text)

    def clean_new_logo(self) -> bytes:
        upload = self.cleaned_data["new_logo"]
        return encode_logo(upload) if upload else b""

    def save(self, commit: bool = True) -> Project:
        if self.cleaned_data["new_logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo = self.cleaned_data["new_logo"]
        return super().save(commit)
