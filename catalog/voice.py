from django.utils.translation import get_language, gettext

from sizing.messages import Voice


def current_language() -> str:
    return "it" if (get_language() or "").startswith("it") else "en"


def current_voice(coefficient: str = "Kv") -> Voice:
    language = current_language()
    return Voice(gettext, "," if language == "it" else ".", coefficient, language)
