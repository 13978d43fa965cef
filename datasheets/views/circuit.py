"""A tag's circuit: its charts, and the line editor."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import asker
from common.cache_keys import digest
from common.forms import as_id
from datasheets.access import tag_for
from datasheets.forms.pipeline import PipelineEditor, posted_pipeline
from datasheets.forms.valves import ValveSelect, valve_choices
from datasheets.models import Tag
from datasheets.sheet.circuit import CircuitView, report_of
from datasheets.sheet.inputs import TagInput
from datasheets.tags.locking import locked
from datasheets.tags.saving import Source, save_tag
from datasheets.views.tags import in_the_forms_language, suggestions


@transaction.atomic
def _save_line(request: HttpRequest, tag: Tag) -> bool:
    """False if someone else has changed the line since the page was opened."""
    tag = locked(tag.pk)
    if request.POST.get("seen", digest(tag.circuit)) != digest(tag.circuit):
        return False
    tag.circuit, points = posted_pipeline(request.POST), tag.stored_points()
    if "fill" in request.POST:
        editor = PipelineEditor(tag)
        if editor.lines and not editor.problems:
            points = editor.filled_points()
            messages.success(
                request, _("The tag's inlet and outlet pressures now come from the line.")
            )
    save_tag(tag, points, asker(request), Source.LINE)
    return True


@in_the_forms_language
def circuit(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk)
    seen = digest(tag.circuit)
    if request.method == "POST":
        if _save_line(request, tag):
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
    on_offer = tag.project.valves().select_related("type")
    asked = [*request.GET.getlist("valve"), "", ""][:2]
    first, second = (on_offer.filter(pk=as_id(text)).first() for text in asked)
    own = first.for_sizing() if first else given.valve
    valves = list(filter(None, [own, second.for_sizing() if second else None]))
    choices = list(valve_choices(tag.project))
    selects = [
        ValveSelect({"class": "form-select", "aria-label": label}, [("", empty), *choices]).render(
            "valve", text
        )
        for text, label, empty in zip(
            asked,
            (_("First valve"), _("Second valve")),
            (_("the tag's own valve"), _("no second valve")),
            strict=True,
        )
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
