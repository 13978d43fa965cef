from django.utils.translation import get_language, gettext

from sizing.messages import Formatter
from sizing.numbers import respell_doubtful


def current_language() -> str:
    return "it" if (get_language() or "").startswith("it") else "en"


def current_formatter(coefficient: str = "Kv") -> Formatter:
    language = current_language()
    return Formatter(gettext, "," if language == "it" else ".", coefficient, language)


def swap_doubtful_mark(text: str) -> str:
    """Between a form and storage, either way: in Italian 1,500 is the decimal, not 1.500."""
    return respell_doubtful(text, point=",", comma=".") if current_language() == "it" else text
