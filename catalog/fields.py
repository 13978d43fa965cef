"""Form fields that several pages use."""

from typing import Any

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from sizing.numbers import significant, split_number


class NumberField(forms.FloatField):
    """A pure number, with either decimal mark. The language's own mark settles 1,500."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def prepare_value(self, value: Any) -> Any:
        return significant(value, 10, _mark()) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            number, rest = split_number(str(value), _mark())
        except ValueError:
            rest = "?"
        if rest:
            raise forms.ValidationError(_("Enter one number, without a thousands mark."))
        return number


def _mark() -> str:
    return "," if (get_language() or "").startswith("it") else "."
