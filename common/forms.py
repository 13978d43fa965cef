"""Form fields that several pages use."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.formatting import current_formatter
from sizing.numbers import significant, split_number


class NumberField(forms.FloatField):
    """A pure number, with either decimal mark. The language's own mark settles 1,500."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def prepare_value(self, value: Any) -> Any:
        return (
            significant(value, 10, current_formatter().decimal)
            if isinstance(value, int | float)
            else value
        )

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            number, rest = split_number(str(value), current_formatter().decimal)
        except ValueError:
            rest = "?"
        if rest:
            raise forms.ValidationError(_("Enter one number, without a thousands mark."))
        return number


def as_id(text: str) -> int:
    """A primary key from a form or a query; 0, which nothing has, if it is none."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 18 else 0
