"""A tag's circuit: its charts, and the pipeline editor."""

from collections.abc import Sequence
from copy import copy
from typing import Any

from django.contrib import messages
from django.db import IntegrityError, transaction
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
from datasheets.models import Event, Project, Tag
from datasheets.models.tag import Point
from datasheets.sheet.circuit import CircuitView, report_of
from datasheets.sheet.inputs import TagInput
from datasheets.tags import history
from datasheets.tags.locking import locked
from datasheets.tags.saving import Source, recover_tag, save_tag
from datasheets.views.language import in_the_forms_language
from datasheets.views.suggestions import suggestions
from sizing.valve import Valve


def _undone_change(request: HttpRequest, stored: Tag, tag: Tag, points: Sequence[Point]) -> str:
    """What this save would undo that its page did not show, in words; empty if nothing."""
    seen = request.POST.get("seen", digest(stored.circuit))
    if seen != digest(stored.circuit) and tag.circuit != stored.circuit:
        return _(
            "Not saved yet: the line was changed meanwhile. See Review for how, or save again"
            " to replace it."
        )
    is_as_shown = request.POST.get("version", stored.input_hash) == stored.input_hash
    if not is_as_shown and points != stored.stored_points():
        return _(
            "Not saved yet: %(who)s changed the tag meanwhile. The pressures below are worked out"
            " from it as it is now. Fill them in again to replace its own."
        ) % {"who": history.last_author(stored)}
    return ""


@transaction.atomic
def _save_pipeline(request: HttpRequest, tag_id: int) -> dict[str, Any] | None:
    """None once it is saved. Otherwise what the page needs to ask the user."""
    stored = locked(tag_id)
    tag = copy(stored)
    tag.circuit = posted_pipeline(request.POST)
    if tag.deleted and "restore" not in request.POST:
        return {"binned_by": history.last_author(tag, Event.Kind.BINNED)}
    editor = PipelineEditor(tag)
    fills = "fill" in request.POST and editor.pipelines and not editor.problems
    points = editor.filled_points() if fills else editor.points
    if refusal := _undone_change(request, stored, tag, points):
        return {"refusal": refusal, "seen": digest(stored.circuit), "version": stored.input_hash}
    save_tag(tag, points, asker(request), Source.LINE)
    if tag.deleted:
        recover_tag(tag, asker(request))
    if fills:
        messages.success(request, _("The tag's inlet and outlet pressures now come from the line."))
    return None


def _answer_post(request: HttpRequest, tag: Tag) -> HttpResponse:
    """Saves the pipeline, or shows it again as it was typed."""
    try:
        question = _save_pipeline(request, tag.pk)
    except IntegrityError:
        refusal = _("Another tag has taken its name. Restore it from the bin in another tab first.")
        question = {"refusal": refusal}
    if question is None:
        return redirect(request.get_full_path())
    tag.circuit = posted_pipeline(request.POST)
    as_posted = {name: request.POST.get(name, "") for name in ("seen", "version")}
    return _page(request, tag, as_posted | question)


def _catalogue_valve(project: Project, valve_id: str) -> Valve | None:
    valve = project.valves().select_related("type").filter(pk=as_id(valve_id)).first()
    return valve.for_sizing() if valve else None


def _valve_select(label: str, choices: list[Choice], chosen: str) -> str:
    widget = ValveSelect({"class": "form-select", "aria-label": label}, choices)
    return widget.render("valve", chosen)


@in_the_forms_language
def circuit(request: HttpRequest, pk: int) -> HttpResponse:
    """Charts the tag's own valve, or the one or two that the query names."""
    tag = tag_for(request, pk, even_binned=request.method == "POST")
    if request.method == "POST":
        return _answer_post(request, tag)
    return _page(request, tag, {"seen": digest(tag.circuit), "version": tag.input_hash})


def _page(request: HttpRequest, tag: Tag, context: dict[str, Any]) -> HttpResponse:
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
    context |= {
        "tag": tag,
        "project": tag.project,
        "circuit": CircuitView(report_of(given, valves), tag.project.preferences.formatter()),
        "editor": PipelineEditor(tag),
        "selects": selects,
        **suggestions(tag.project),
    }
    return render(request, "datasheets/tag/circuit.html", context)
