"""Numbers and messages in the active language."""

from django.utils.translation import get_language, gettext

from common.languages import LANGUAGES
from sizing.messages import Formatter
from sizing.numbers import respell_doubtful


def current_language() -> str:
    """One of `LANGUAGES`: "it" for "it-ch" too, and English for any that we lack."""
    code = (get_language() or "").partition("-")[0]
    return code if code in LANGUAGES else "en"


def current_formatter(coefficient: str = "Kv") -> Formatter:
    language = current_language()
    return Formatter(gettext, LANGUAGES[language].decimal_mark, coefficient, language)


def swap_doubtful_mark(text: str) -> str:
    """Between a form and storage, either way: in Italian 1,500 is the decimal, not 1.500."""
    if LANGUAGES[current_language()].decimal_mark == ".":
        return text
    return respell_doubtful(text, point=",", comma=".")
