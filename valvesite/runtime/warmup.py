"""Work done at start-up, so that nobody's first keystroke or first sheet waits for it."""

from django.conf import settings
from django.template.loader import get_template
from django.urls import reverse

from common.cache_keys import program_version
from datasheets.sheet.data import draft_of_records
from datasheets.sheet.pdf import drawing
from sizing.roots import scipy_optimize
from sizing.size import size_tag

_RECORD = {
    "phase": "liquid",
    "flow": "10 m3/h",
    "p1": "5 bar(a)",
    "dp": "1 bar",
    "density": "1000 kg/m3",
    "valve_size": "DN25",
    "pipe_in": "DN50",
}


def warm_up_sizing() -> None:
    program_version()
    scipy_optimize()
    if settings.WARM_UP:
        size_tag([_RECORD | {"fluid": "water", "t1": "20 degC"}])  # loads CoolProp


def warm_up_pages() -> None:
    warm_up_sizing()
    reverse("projects")  # imports every view
    get_template("datasheets/tag/results.html")


def warm_up_sheets() -> None:
    if not settings.WARM_UP:
        return
    draft = draft_of_records([_RECORD], size_tag([_RECORD]), None)
    for language, _name in settings.LANGUAGES:
        drawing.render(draft, language)
