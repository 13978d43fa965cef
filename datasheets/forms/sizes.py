"""The field for the nominal sizes that a project buys."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from sizing.pipes import NOMINAL_SIZES
from sizing.reading.fields import Fields, excerpt
from sizing.reading.sizes import read_valve_size

MAX_TEXT = 400  # letters
SMALLEST_BARE_DN = 15  # a lower number without its unit is more likely in inches


def _dn_of(text: str) -> int:
    is_a_dn = text.isdecimal() and int(text) >= SMALLEST_BARE_DN
    size = read_valve_size(Fields({"valve_size": f"DN{text}" if is_a_dn else text}))
    if size is None or size.dn not in NOMINAL_SIZES:
        refusal = _("“%(text)s” is not a nominal size. List them as in: DN25; DN50; 3 in.")
        raise forms.ValidationError(refusal % {"text": excerpt(text)})
    return size.dn


class SizesField(forms.Field):
    """Its value is a list of DN, and its text such as "DN25; DN50; 3 in"."""

    widget = forms.TextInput({"placeholder": "DN25; DN50; 3 in", "maxlength": MAX_TEXT})

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(f"DN{dn}" for dn in value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[int]:
        if isinstance(value, list):
            return value
        text = value or ""
        if len(text) > MAX_TEXT:
            raise forms.ValidationError(
                _("This is too long, or holds a character that cannot be stored.")
            )
        # A comma between single digits is a decimal mark, as in 1,5 in.
        parts = re.split(r";|,(?![0-9]{1,2}\s*(?:in|\"))", text)
        return sorted({_dn_of(part.strip()) for part in parts if part.strip()})
