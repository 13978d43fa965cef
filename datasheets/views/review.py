"""A tag's findings, its approval, its revisions and its history."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from accounts.once import once
from accounts.permissions import Right
from common.languages import LANGUAGE_CHOICES
from datasheets.access import tag_for
from datasheets.fields.preferences import Preferences
from datasheets.fields.purposes import PURPOSE_WORDS
from datasheets.forms.actions import AcceptanceForm, StepForm
from datasheets.models import Event, Tag, TagResults
from datasheets.sheet.findings import FindingRow, SpecificationView
from datasheets.tags import accepting, approval, history
from datasheets.tags.locking import locked
from datasheets.tags.privacy import PrivateError
from datasheets.tags.results import as_it_stands, changed_since_issue
from datasheets.tags.saving import Source, save_tag
from sizing.findings import Finding, Purpose
from sizing.specification.specification import Specification

EVENTS_PER_PAGE = 50


def _settle_a_finding(
    request: HttpRequest, tag: Tag, step: str, *, finding: str, reason: str
) -> None:
    tag.project.may.demand(Right.EDIT)

    def is_chosen(each: Finding) -> bool:
        return accepting.fingerprint(each) == finding

    if step == "accept":
        accepting.accept(tag.pk, is_chosen, reason, asker(request))
    else:
        accepting.take_back(tag.pk, is_chosen, asker(request))


def _sign_or_comment(
    request: HttpRequest, tag: Tag, *, step: str, seen: str, state: str, text: str, purpose: Purpose
) -> None:
    if len(text) > approval.MAX_COMMENT:
        raise approval.RefusedError(
            _("The description may have %(most)s letters at most.") % {"most": approval.MAX_COMMENT}
        )
    if step in approval.STEPS:
        tag.project.may.demand(Right.EDIT)
        approval.take_step(tag.pk, step, asker(request), seen, text, state, purpose)
    elif text:
        history.note(tag, Event.Kind.COMMENTED, asker(request), text)


def _findings(specification: Specification, preferences: Preferences) -> dict[str, Any]:
    """Each with its fingerprint, if it can be accepted."""
    view = SpecificationView(specification, preferences)

    def entries(rows: list[FindingRow]) -> list[tuple[FindingRow, str]]:
        return [
            (row, "" if row.finding.is_error else accepting.fingerprint(row.finding))
            for row in rows
        ]

    return {
        "specified": view,
        "findings": entries(view.to_attend_to()),
        "for_purchase": entries(view.rows(specification.for_purchase)),
    }


def _steps(request: HttpRequest, tag: Tag, sized: TagResults) -> dict[str, Any]:
    """The next steps, each with its obstacle for the least of the purposes that are on offer."""
    purposes = approval.purposes(tag)
    last = approval.last_purpose(tag)
    obstacles = {
        step: approval.obstacle(tag, sized, step, asker(request), purposes[0])
        for step in approval.next_steps(tag)
    }
    return {
        "steps": obstacles,
        "purposes": [(purpose.value, PURPOSE_WORDS[purpose]) for purpose in purposes],
        "purpose": request.POST.get("purpose") or last.value,
    }


@once
def review(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk, Right.VIEW)
    asked = StepForm.read(request.POST)
    typed = AcceptanceForm.read(request.POST)
    refusal = ""
    if request.method == "POST":
        try:
            if asked["step"] in ("accept", "reopen"):
                _settle_a_finding(request, tag, asked["step"], **typed)
            else:
                _sign_or_comment(request, tag, **asked)
            return redirect("tag_review", pk)
        except approval.RefusedError as error:
            refusal = str(error)
            tag = tag_for(request, pk, Right.VIEW)  # the refusal may be for a change meanwhile
    sized = as_it_stands(tag)
    specification = sized.specified()
    still_shown = typed["finding"] in map(accepting.fingerprint, specification.strictest)
    page = Paginator(tag.events.all(), EVENTS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "tag": tag,
        "project": tag.project,
        "sized": sized,
        "seen": sized.key,
        "changed_lines": changed_since_issue(tag, sized),
        "refusal": refusal,
        "typed": typed,
        # A reason whose finding has gone is kept as a comment to send.
        "text": asked["text"] or ("" if still_shown else typed["reason"]),
        "is_for_purchase": bool(refusal) or approval.last_purpose(tag).is_binding,
        **_findings(specification, tag.project.preferences),
        **_steps(request, tag, sized),
        "next_label": approval.next_label(tag),
        "revisions": tag.revisions.defer("sheet", "snapshot", "printed").reverse(),
        "languages": LANGUAGE_CHOICES,
        "page": page,
        "events": [
            (event, [history.in_words(*change) for change in event.changes]) for event in page
        ],
    }
    return render(request, "datasheets/tag/review.html", context)


@transaction.atomic
def _put_back(request: HttpRequest, tag_id: int, snapshot: dict[str, Any]) -> Tag | None:
    """None if that would undo a change which the page did not show."""
    tag = locked(tag_id)
    is_as_shown = request.POST.get("version", tag.input_hash) == tag.input_hash
    before = history.snapshot_of(tag, tag.stored_points())
    points = history.put_back(tag, snapshot)
    if not is_as_shown and history.differences(before, history.snapshot_of(tag, points)):
        return None
    save_tag(tag, points, asker(request), Source.RESTORE)
    return tag


@require_POST
def restore(request: HttpRequest, pk: int, event: int) -> HttpResponse:
    """Puts the tag back as it was at one event of its history."""
    shown = tag_for(request, pk)
    snapshot = get_object_or_404(shown.events.exclude(snapshot=None), pk=event).snapshot
    try:
        tag = _put_back(request, pk, snapshot)
    except PrivateError as error:
        messages.error(request, str(error))
        return redirect("tag_review", pk)
    except IntegrityError:
        messages.error(request, _("This project already has a tag of that name."))
        return redirect("tag_review", pk)
    if tag is None:
        text = _(
            "Not restored: %(who)s changed the tag after you opened this page. See the history, and"
            " restore again to undo that too."
        )
        messages.warning(request, text % {"who": history.last_author(shown)})
        return redirect("tag_review", pk)
    if snapshot["valve_id"] and tag.valve is None:
        messages.warning(request, _("Its valve is no longer in the catalogue. Pick another."))
    return redirect(tag)
