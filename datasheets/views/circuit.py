"""A tag's circuit: its charts, and the pipeline editor."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import asker
from common.cache_keys import digest
from common.forms import as_id
from datasheets.access import tag_for
from datasheets.forms.choices import Choice
from datasheets.forms.pipeline import PipelineEditor, posted_pipeline
from datasheets.forms.valves import ValveSelect, valve_choices
from datasheets.models import Project, Tag
from datasheets.sheet.circuit import CircuitView, report_of
from datasheets.sheet.inputs import TagInput
from datasheets.tags.locking import locked
from datasheets.tags.saving import Source, save_tag
from datasheets.views.language import in_the_forms_language
from datasheets.views.suggestions import suggestions
from sizing.valve import Valve


@transaction.atomic
def _save_pipeline(request: HttpRequest, tag: Tag) -> bool:
    """False if someone else has changed the pipeline since the page was opened."""
    tag = locked(tag.pk)
    if request.POST.get("seen", digest(tag.circuit)) != digest(tag.circuit):
        return False
    tag.circuit = posted_pipeline(request.POST)
    points = tag.stored_points()
    if "fill" in request.POST:
        editor = PipelineEditor(tag)
        if editor.pipelines and not editor.problems:
            points = editor.filled_points()
            messages.success(
                request, _("The tag's inlet and outlet pressures now come from the line.")
            )
    save_tag(tag, points, asker(request), Source.LINE)
    return True


def _catalogue_valve(project: Project, valve_id: str) -> Valve | None:
    valve = project.valves().select_related("type").filter(pk=as_id(valve_id)).first()
    return valve.for_sizing() if valve else None


def _valve_select(label: str, choices: list[Choice], chosen: str) -> str:
    widget = ValveSelect({"class": "form-select", "aria-label": label}, choices)
    return widget.render("valve", chosen)


@in_the_forms_language
def circuit(request: HttpRequest, pk: int) -> HttpResponse:
    """Charts the tag's own valve, or the one or two that the query names."""
    tag = tag_for(request, pk)
    seen = digest(tag.circuit)
    if request.method == "POST":
        if _save_pipeline(request, tag):
            return redirect(request.get_full_path())
        tag.circuit = posted_pipeline(request.POST)
        messages.warning(
            request,
            _(
                "Not saved yet: the line was changed meanwhile. See Review for how, or save again"
                " to replace it."
            ),
        )
    given = TagInput.of(tag)
    first_id, second_id = [*request.GET.getlist("valve"), "", ""][:2]
    first = _catalogue_valve(tag.project, first_id) or given.valve
    second = _catalogue_valve(tag.project, second_id)
    valves = [valve for valve in (first, second) if valve]
    choices = list(valve_choices(tag.project))
    selects = [
        _valve_select(_("First valve"), [("", _("the tag's own valve")), *choices], first_id),
        _valve_select(_("Second valve"), [("", _("no second valve")), *choices], second_id),
    ]
    context = {
        "tag": tag,
        "project": tag.project,
        "circuit": CircuitView(report_of(given, valves), tag.project.preferences.formatter()),
        "editor": PipelineEditor(tag),
        "selects": selects,
        "seen": seen,
        **suggestions(tag.project),
    }
    return render(request, "datasheets/tag/circuit.html", context)
