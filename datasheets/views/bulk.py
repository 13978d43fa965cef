"""What the valve index does to the ticked tags."""

from collections.abc import Iterable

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
from datasheets.fields.typed_text import as_stored
from datasheets.forms.actions import ChangeForm, StepForm
from datasheets.forms.columns import meanings
from datasheets.jobs.requests import request_sizing
from datasheets.models import Project, Tag
from datasheets.tags import approval, merging
from datasheets.tags.locking import all_locked
from datasheets.tags.privacy import fluid_refusal
from datasheets.tags.saving import Source, save_tags
from sizing.keys import CASE_KEYS
from sizing.messages import CaseError
from sizing.reading.case import read_case

# Fields that cannot be given one value for many tags.
_NOT_SHARED = ("tag", "case", "valve", "style", "curve", "serial")


def ticked(request: HttpRequest, project: Project) -> dict[int, str]:
    """The ticked tags of this project, each with the key of the results that were shown."""
    seen = {}
    for choice in request.POST.getlist("ticked"):
        tag_id, _colon, results_key = choice.partition(":")
        seen[as_id(tag_id)] = results_key
    return {pk: seen[pk] for pk in project.tags.filter(pk__in=seen).values_list("pk", flat=True)}


def _names(tags: Iterable[Tag]) -> str:
    return ", ".join(str(tag) for tag in tags)


def _report_signed(request: HttpRequest, project: Project, signed: list[Tag]) -> None:
    words = {"state": signed[0].get_state_display(), "count": len(signed)}
    messages.success(request, _("Tags whose state is now “%(state)s”: %(count)s.") % words)
    undersized = project.tags.filter(pk__in=[tag.pk for tag in signed], sized__over_rated=True)
    if names := _names(undersized):
        text = _("The required flow coefficient exceeds the rated one.")
        messages.warning(request, f"{names}: {text}")


@require_POST
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    """Takes one step of approval for each ticked tag. A refusal does not stop the others."""
    project = project_for(request, pk)
    asked = StepForm.read(request.POST)
    signed = []
    refused: dict[str, list[int]] = {}  # the tags' ids, by reason
    for tag_id, seen in ticked(request, project).items():
        try:
            tag = approval.take_step(tag_id, asked["step"], asker(request), seen, asked["text"])
        except approval.RefusedError as error:
            refused.setdefault(str(error), []).append(tag_id)
        else:
            signed.append(tag)
    if signed:
        _report_signed(request, project, signed)
    elif not refused:
        messages.warning(request, _("Tick some tags first."))
    for reason, tag_ids in refused.items():
        names = _names(project.tags.filter(pk__in=tag_ids))
        messages.error(request, f"{names}: {reason}")
    return redirect(project)


def _set_field(tag: Tag, key: str, text: str) -> tuple[Tag, list[dict[str, str]]]:
    """Sets it on the tag, or in each of its cases. Gives the tag and its cases, to be saved."""
    state = merging.state_of(tag, tag.stored_points())
    if key in CASE_KEYS:
        names = [name.replace("case", key, 1) for name in state if name.startswith("case/")]
    else:
        names = [key]
    state |= dict.fromkeys(names, text)
    filled = {name: value for name, value in state.items() if value}
    return tag, merging.apply_state(tag, filled)


def _problem(project: Project, key: str, text: str) -> str:
    """What is wrong with the value by itself, since nobody sees each tag's result here."""
    if len(text) > FIELDS[key].max_length:
        return _("This is too long, or holds a character that cannot be stored.")
    if key == "fluid" and (refusal := fluid_refusal(project, text)):
        return refusal
    try:
        read_case({"phase": "two-phase", key: text})  # the one phase that reads every property
    except CaseError as error:
        wrong = (each for each in error.problems if each.key == key and each.code in WRONG)
        return " ".join(map(project.preferences.formatter().say, wrong))
    return ""


def _shared_fields() -> list[tuple[str, str]]:
    """The key and label of each field that many tags can be given at once."""
    return [
        (key, label) for key, label in meanings() if key in STORED_KEYS and key not in _NOT_SHARED
    ]


@transaction.atomic
def _change_all(
    request: HttpRequest, project: Project, tag_ids: list[int], key: str, text: str
) -> int:
    """Gives the number of tags that changed."""
    edits = [_set_field(tag, key, text) for tag in all_locked(tag_ids).values()]
    changed = save_tags(edits, asker(request), Source.MANY)
    request_sizing(project)
    return len(changed)


@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    """Asks for a field and its value, and then gives it to the ticked tags."""
    project = project_for(request, pk)
    chosen = list(ticked(request, project))
    if not chosen:
        messages.warning(request, _("Tick some tags first."))
        return redirect(project)
    asked = ChangeForm.read(request.POST)
    key = asked["key"]
    fields = _shared_fields()
    problem = ""
    if key in dict(fields):
        stored = as_stored(key, asked["text"])
        problem = _problem(project, key, stored)
        if not problem:
            count = _change_all(request, project, chosen, key, stored)
            messages.success(request, _("Tags changed: %(count)s.") % {"count": count})
            return redirect(project)
    context = {
        "project": project,
        "tags": project.tags.filter(pk__in=chosen).only("tag", "project"),
        "fields": fields,
        "key": key,
        "text": asked["text"] if key else "",
        "problem": problem,
    }
    return render(request, "datasheets/change_many.html", context)
