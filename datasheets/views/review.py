"""A tag's approval, its revisions and its history."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import asker
from accounts.permissions import Right, demand
from common.forms import as_id
from common.languages import LANGUAGE_CHOICES
from datasheets.access import tag_for
from datasheets.fields import lines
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
from datasheets.tags.results import as_it_stands, changed_since_issue
from datasheets.tags.saving import Source, save_tag


def typed_text(request: HttpRequest) -> str:
    return request.POST.get("text", "").replace("\0", "").strip()


def _act(request: HttpRequest, tag: Tag) -> None:
    step, text = request.POST.get("step", ""), typed_text(request)
    if len(text) > approval.MAX_COMMENT:
        raise approval.RefusedError(
            _("The description may have %(most)s letters at most.") % {"most": approval.MAX_COMMENT}
        )
    if step in approval.STEPS:
        demand(tag.project.right, Right.EDIT)
        approval.take_step(tag.pk, step, asker(request), request.POST.get("seen", ""), text)
    elif text:
        history.note(tag, Event.Kind.COMMENTED, asker(request), text)


def _warnings(tag: Tag, sized: TagResults) -> list[tuple[str, str]]:
    """Whoever signs should not have to open another page to see them."""
    results = sized.restored()
    of_sheet = list(sheet_warnings(tag.sheet, TagInput.of(tag).valve))
    per_case = ([*figures.cautions(result), *of_sheet] for result in results)
    remarks = figures.remarks(per_case, tag.project.preferences.formatter())
    return [(figures.cases_of(remark, results), remark.text) for remark in remarks]


def review(request: HttpRequest, pk: int) -> HttpResponse:
    tag, refusal = tag_for(request, pk, Right.VIEW), ""
    if request.method == "POST":
        try:
            _act(request, tag)
            return redirect("tag_review", pk)
        except approval.RefusedError as error:
            refusal = str(error)
            tag = tag_for(request, pk, Right.VIEW)  # the refusal may be for a change meanwhile
    sized = as_it_stands(tag)
    page = Paginator(tag.events.all(), 50).get_page(request.GET.get("page"))
    context = {
        "tag": tag,
        "project": tag.project,
        "sized": sized,
        "seen": sized.key,
        "changed_lines": changed_since_issue(tag, sized),
        "refusal": refusal,
        "warnings": _warnings(tag, sized),
        "text": typed_text(request),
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


@require_POST
def restore(request: HttpRequest, pk: int, event: int) -> HttpResponse:
    shown = tag_for(request, pk)
    snapshot = get_object_or_404(shown.events.exclude(snapshot=None), pk=event).snapshot
    try:
        with transaction.atomic():
            tag = locked(pk)
            save_tag(tag, history.put_back(tag, snapshot), asker(request), Source.RESTORE)
    except IntegrityError:
        messages.error(request, _("This project already has a tag of that name."))
        return redirect("tag_review", pk)
    if snapshot["valve_id"] and tag.valve is None:
        messages.warning(request, _("Its valve is no longer in the catalogue. Pick another."))
    return redirect(tag)


def _version(tag: Tag, sized: TagResults, asked: str) -> Sheet:
    if asked == "draft":
        return draft_of(DraftInput.of(tag), sized)
    return thaw(get_object_or_404(tag.revisions, number=as_id(asked)).sheet)


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk)
    sized = as_it_stands(tag)
    versions = [
        (str(number), label) for number, label in tag.revisions.values_list("number", "label")
    ]
    versions.append(("draft", _("Draft")))
    # An issued tag's draft is its last revision, so the two before it are the ones of interest.
    usual = [
        name for name, _label in (versions[:-1] if tag.state == Tag.State.ISSUED else versions)
    ][-2:]
    asked = [request.GET.get("a", usual[0]), request.GET.get("b", usual[-1])]
    sheets = [_version(tag, sized, name) for name in asked]
    changed, (left, right) = changed_lines(*map(canonical, sheets)), map(printed, sheets)
    rows: list[dict[str, Any]] = [
        {"pos": lines.NUMBERS.get(name, ""), "label": label, "changed": name in changed}
        | {"texts": (left.get(name, ""), right.get(name, ""))}
        for name, label in line_labels().items()
        if name in left or name in right
    ]
    context = {
        "tag": tag,
        "project": tag.project,
        "versions": versions,
        "asked": zip("ab", asked, strict=True),
        "rows": rows,
    }
    return render(request, "datasheets/tag/compare.html", context | {"changed": len(changed)})
