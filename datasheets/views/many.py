"""What the valve index does to the ticked tags."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from catalog.fields import as_id
from datasheets import approval, jobs, merging
from datasheets.access import project_for
from datasheets.editing import Door, all_locked, save_tags
from datasheets.exchange.importing import longest
from datasheets.exchange.lists import STORED_KEYS
from datasheets.forms.columns import meanings
from datasheets.models import Project, Tag
from datasheets.typed import swap_for_language
from datasheets.views.review import typed_text
from sizing.keys import CASE_KEYS, KEYS


def ticked(request: HttpRequest, project: Project) -> dict[int, str]:
    """The ticked tags of this project, each with the key of the results that were shown."""
    choices = (choice.partition(":") for choice in request.POST.getlist("ticked"))
    seen = {as_id(tag_id): key for tag_id, _colon, key in choices}
    return {pk: seen[pk] for pk in project.tags.filter(pk__in=seen).values_list("pk", flat=True)}


@require_POST
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    project, done = project_for(request, pk), 0
    refused: dict[str, list[int]] = {}
    for tag_id, seen in ticked(request, project).items():
        try:
            approval.take_step(
                tag_id, request.POST.get("step", ""), asker(request), seen, typed_text(request)
            )
            done += 1
        except approval.RefusedError as error:
            refused.setdefault(str(error), []).append(tag_id)
    if done:
        messages.success(request, _("Tags done: %(count)s.") % {"count": done})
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
    problem = ""
    if key in dict(fields) and len(text) > longest(key):
        problem = _("This is too long, or holds a character that cannot be stored.")
    elif key in dict(fields):
        text = swap_for_language(key, text) if key in KEYS else text
        with transaction.atomic():
            edits = [_changed(tag, key, text) for tag in all_locked(chosen).values()]
            done = save_tags(edits, asker(request), Door.MANY)
            jobs.request_sizing(project)
        messages.success(request, _("Tags done: %(count)s.") % {"count": len(done)})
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
