"""Checks a text that is given to one line of many tags: by a standard, an answer or the grid."""

from django.utils.translation import gettext as _

from datasheets.exchange.changing import refusal
from datasheets.fields.registry import FIELDS
from datasheets.models import Project
from datasheets.tags.privacy import material_refusal
from sizing.answers import answer_in
from sizing.mechanical import meanings
from sizing.mechanical.lines import Lines
from sizing.messages import Formatter


def cannot_be_stored(project: Project, key: str, text: str) -> str:
    """Why no tag of the project may have this text; empty if one may."""
    if "\0" in text:
        return _("This is too long, or holds a character that cannot be stored.")
    private = material_refusal(project, text) if key == "body_material" else ""
    return private or refusal(project, key, text)


def not_understood(project: Project, key: str, text: str, formatter: Formatter) -> str:
    """What a tag with this text would be told; empty if it is understood, or no check reads it."""
    meaning = {each.key: each for each in meanings.ALL}.get(key)
    if key == "body_material":
        meaning = meanings.body_material(project.materials())
    if meaning is None or not Lines([{key: text}], {}).is_unclear(meaning):
        return ""
    words = {"text": answer_in(key, text).value, "example": formatter.word(meaning.example)}
    return _("“%(text)s” is not understood. Write it like %(example)s.") % words


def line_refusal(project: Project, key: str, text: str) -> str:
    """One slip would go to every tag, so what is not understood is refused too."""
    formatter = project.preferences.formatter()
    return cannot_be_stored(project, key, text) or not_understood(project, key, text, formatter)


def usual_values(key: str, language: str) -> list[str]:
    return [value.say(language) for value in FIELDS[key].usual_values]
