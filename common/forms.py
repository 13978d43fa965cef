"""Form fields that several pages use."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.formatting import current_formatter
from sizing.numbers import significant, split_number

_SHOWN_DIGITS = 10
_LONGEST_ID = 17  # digits; it always fits the database's 64 bits


class NumberField(forms.FloatField):
    """A pure number, with either decimal mark. The language's own mark settles 1,500."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, int | float):
            return significant(value, _SHOWN_DIGITS, current_formatter().decimal)
        return value

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        refusal = _("Enter one number, without a thousands mark.")
        try:
            number, rest = split_number(str(value), current_formatter().decimal)
        except ValueError:
            raise forms.ValidationError(refusal) from None
        if rest:
            raise forms.ValidationError(refusal)
        return number


def as_id(text: str) -> int:
    """A primary key from a form or a query; 0, which nothing has, if it is none."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) <= _LONGEST_ID else 0
