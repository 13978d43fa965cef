"""What the valve index does to the ticked tags."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from common.forms import as_id
from datasheets.access import project_for
from datasheets.exchange.importing import WRONG
from datasheets.exchange.lists import STORED_KEYS
from datasheets.fields.registry import FIELDS
from datasheets.fields.typed_text import swap_for_language
from datasheets.forms.columns import meanings
from datasheets.jobs.requests import request_sizing
from datasheets.models import Project, Tag
from datasheets.tags import approval, merging
from datasheets.tags.locking import all_locked
from datasheets.tags.saving import Source, save_tags
from datasheets.views.review import typed_text
from sizing.keys import CASE_KEYS
from sizing.messages import CaseError
from sizing.reading.case import read_case


def ticked(request: HttpRequest, project: Project) -> dict[int, str]:
    """The ticked tags of this project, each with the key of the results that were shown."""
    choices = (choice.partition(":") for choice in request.POST.getlist("ticked"))
    seen = {as_id(tag_id): key for tag_id, _colon, key in choices}
    return {pk: seen[pk] for pk in project.tags.filter(pk__in=seen).values_list("pk", flat=True)}


@require_POST
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    project, step, done = project_for(request, pk), request.POST.get("step", ""), []
    refused: dict[str, list[int]] = {}
    for tag_id, seen in ticked(request, project).items():
        try:
            done.append(approval.take_step(tag_id, step, asker(request), seen, typed_text(request)))
        except approval.RefusedError as error:
            refused.setdefault(str(error), []).append(tag_id)
    if done:
        words = {"state": done[0].get_state_display(), "count": len(done)}
        messages.success(request, _("Tags whose state is now “%(state)s”: %(count)s.") % words)
        signed = project.tags.filter(pk__in=[tag.pk for tag in done])
        if small := ", ".join(map(str, signed.filter(sized__over_rated=True))):
            text = _("The required flow coefficient exceeds the rated one.")
            messages.warning(request, f"{small}: {text}")
    elif not refused:
        messages.warning(request, _("Tick some tags first."))
    for reason, tag_ids in refused.items():
        messages.error(
            request, f"{', '.join(map(str, project.tags.filter(pk__in=tag_ids)))}: {reason}"
        )
    return redirect(project)


_NOT_SHARED = ("tag", "valve", "style", "curve", "serial")


def _changed(tag: Tag, key: str, text: str) -> tuple[Tag, list[dict[str, str]]]:
    state = merging.state_of(tag, tag.stored_points())
    names = (
        [name.replace("case", key, 1) for name in state if name.startswith("case/")]
        if key in CASE_KEYS
        else [key]
    )
    state |= dict.fromkeys(names, text)
    return tag, merging.apply_state(tag, {name: value for name, value in state.items() if value})


def _problem(project: Project, key: str, text: str) -> str:
    """What is wrong with the value by itself, since nobody sees each tag's result here."""
    if len(text) > FIELDS[key].max_length:
        return _("This is too long, or holds a character that cannot be stored.")
    try:
        read_case({"phase": "two-phase", key: text})  # the one phase that reads every property
    except CaseError as error:
        wrong = (each for each in error.problems if each.key == key and each.code in WRONG)
        return " ".join(map(project.preferences.formatter().say, wrong))
    return ""


@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    chosen, key, text = (
        list(ticked(request, project)),
        request.POST.get("key", ""),
        typed_text(request),
    )
    if not chosen:
        messages.warning(request, _("Tick some tags first."))
        return redirect(project)
    fields = [
        (name, label)
        for name, label in meanings()
        if name in STORED_KEYS and name not in (*_NOT_SHARED, "case")
    ]
    stored = swap_for_language(key, text)
    problem = _problem(project, key, stored) if key in dict(fields) else ""
    if key in dict(fields) and not problem:
        with transaction.atomic():
            edits = [_changed(tag, key, stored) for tag in all_locked(chosen).values()]
            done = save_tags(edits, asker(request), Source.MANY)
            request_sizing(project)
        messages.success(request, _("Tags changed: %(count)s.") % {"count": len(done)})
        return redirect(project)
    context = {
        "project": project,
        "tags": project.tags.filter(pk__in=chosen).only("tag", "project"),
        "fields": fields,
    }
    return render(
        request,
        "datasheets/change_many.html",
        context | {"key": key, "text": text * bool(key), "problem": problem},
    )
