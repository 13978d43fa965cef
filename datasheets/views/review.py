"""A tag's approval, its revisions and its history."""

from collections.abc import Collection
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import asker
from accounts.once import once
from accounts.permissions import Right
from common.forms import as_id
from common.languages import LANGUAGE_CHOICES
from datasheets.access import tag_for
from datasheets.fields import lines
from datasheets.forms.actions import StepForm
from datasheets.models import Event, Tag, TagResults
from datasheets.sheet import figures
from datasheets.sheet.checks import sheet_warnings
from datasheets.sheet.data import Sheet
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.frozen import thaw
from datasheets.sheet.inputs import DraftInput, TagInput
from datasheets.sheet.line_texts import canonical, changed_lines, line_labels, printed
from datasheets.tags import approval, history
from datasheets.tags.locking import locked
from datasheets.tags.privacy import PrivateError
from datasheets.tags.results import as_it_stands, changed_since_issue
from datasheets.tags.saving import Source, save_tag

EVENTS_PER_PAGE = 50
DRAFT = "draft"  # stands for the draft among the revisions' numbers


def _sign_or_comment(
    request: HttpRequest, tag: Tag, *, step: str, seen: str, state: str, text: str
) -> None:
    if len(text) > approval.MAX_COMMENT:
        raise approval.RefusedError(
            _("The description may have %(most)s letters at most.") % {"most": approval.MAX_COMMENT}
        )
    if step in approval.STEPS:
        tag.project.may.demand(Right.EDIT)
        approval.take_step(tag.pk, step, asker(request), seen, text, state)
    elif text:
        history.note(tag, Event.Kind.COMMENTED, asker(request), text)


def _warnings(tag: Tag, sized: TagResults) -> list[tuple[str, str]]:
    """Whoever signs should not have to open another page to see them."""
    results = sized.restored()
    of_sheet = list(sheet_warnings(tag.sheet, TagInput.of(tag).valve))
    per_case = ([*figures.cautions(result), *of_sheet] for result in results)
    remarks = figures.remarks(per_case, tag.project.preferences.formatter())
    return [(figures.cases_of(remark, results), remark.text) for remark in remarks]


@once
def review(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk, Right.VIEW)
    asked = StepForm.read(request.POST)
    refusal = ""
    if request.method == "POST":
        try:
            _sign_or_comment(request, tag, **asked)
            return redirect("tag_review", pk)
        except approval.RefusedError as error:
            refusal = str(error)
            tag = tag_for(request, pk, Right.VIEW)  # the refusal may be for a change meanwhile
    sized = as_it_stands(tag)
    page = Paginator(tag.events.all(), EVENTS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "tag": tag,
        "project": tag.project,
        "sized": sized,
        "seen": sized.key,
        "changed_lines": changed_since_issue(tag, sized),
        "refusal": refusal,
        "warnings": _warnings(tag, sized),
        "text": asked["text"],
        "steps": {
            step: approval.obstacle(tag, sized, step, asker(request))
            for step in approval.next_steps(tag)
        },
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


def _version(tag: Tag, sized: TagResults, asked: str) -> Sheet:
    """The draft, or the revision of that number."""
    if asked == DRAFT:
        return draft_of(DraftInput.of(tag), sized)
    return thaw(get_object_or_404(tag.revisions, number=as_id(asked)).sheet)


def _usual_pair(tag: Tag, names: list[str]) -> tuple[str, str]:
    """The two latest versions, or the only one twice."""
    if tag.state == Tag.State.ISSUED:
        names = names[:-1]  # its draft is the same as its last revision
    latest = names[-2:]
    return latest[0], latest[-1]


def _compared_rows(left: Sheet, right: Sheet, changed: Collection[str]) -> list[dict[str, Any]]:
    left_texts = printed(left)
    right_texts = printed(right)
    return [
        {
            "pos": lines.NUMBERS.get(name, ""),
            "label": label,
            "changed": name in changed,
            "texts": (left_texts.get(name, ""), right_texts.get(name, "")),
        }
        for name, label in line_labels().items()
        if name in left_texts or name in right_texts
    ]


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    """Two versions of the sheet, line by line."""
    tag = tag_for(request, pk)
    sized = as_it_stands(tag)
    revisions = tag.revisions.values_list("number", "label")
    versions = [(str(number), label) for number, label in revisions]
    versions.append((DRAFT, _("Draft")))
    older, newer = _usual_pair(tag, [name for name, _label in versions])
    left_name = request.GET.get("a", older)
    right_name = request.GET.get("b", newer)
    left = _version(tag, sized, left_name)
    right = _version(tag, sized, right_name)
    changed = changed_lines(canonical(left), canonical(right))
    context = {
        "tag": tag,
        "project": tag.project,
        "versions": versions,
        "asked": [("a", left_name), ("b", right_name)],
        "rows": _compared_rows(left, right, changed),
        "changed": len(changed),
    }
    return render(request, "datasheets/tag/compare.html", context)
