"""The languages that the site and its sheets speak, and how each writes numbers and dates."""

from typing import NamedTuple


class Language(NamedTuple):
    name: str  # in itself
    decimal_mark: str
    date_format: str  # on a sheet


LANGUAGES = {
    "en": Language("English", ".", "%Y-%m-%d"),
    "it": Language("Italiano", ",", "%d/%m/%Y"),
}
LANGUAGE_CHOICES = [(code, language.name) for code, language in LANGUAGES.items()]
