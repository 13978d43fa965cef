"""The state of a tag's PDF, and its download."""

import time
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.permissions import Right
from common.http import attachment
from datasheets.access import tag_for
from datasheets.jobs import queue
from datasheets.models import Heartbeat, Revision, Tag
from datasheets.models.project import LANGUAGES
from datasheets.sheet.cache_keys import Edition, sheet_key
from datasheets.views.review import up_to_date

WAIT_SECONDS = 5  # a sheet takes a fraction of this, so the click usually just downloads


def sheet_context(tag: Tag) -> dict[str, Any]:
    language = tag.project.language
    return {
        "tag": tag,
        "sheet": queue.request_sheets([tag], Edition(language))[tag.pk],
        "worker_up": Heartbeat.any_fresh(),
        "languages": sorted(LANGUAGES, key=lambda each: each[0] != language),
    }


@require_safe
@never_cache
def state(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "datasheets/tag/sheet_state.html", sheet_context(tag_for(request, pk)))


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk, Right.VIEW)
    for revision in tag.revisions.filter(jobs__state=queue.State.FAILED):
        queue.request_revision(revision, retry=True)
    for job in list(tag.jobs.filter(state=queue.State.FAILED)):
        queue.request_sheets([tag], Edition(job.language, job.record), retry=True)
    return redirect(tag)


def edition_of(request: HttpRequest, language: str) -> Edition:
    if language not in dict(LANGUAGES):
        raise Http404
    return Edition(language, "record" in request.GET)


def _issued(revision: Revision, edition: Edition) -> HttpResponse | queue.SheetState:
    if file := revision.files.filter(**edition._asdict()).first():
        name = f"{revision.printed['tag']}_{revision.label}_{edition.language}.pdf"
        return attachment(bytes(file.pdf), name)
    return queue.request_revision(revision)


def _current(tag: Tag, edition: Edition) -> HttpResponse | queue.SheetState:
    if tag.state == Tag.State.ISSUED:
        tag, _sized = up_to_date(tag)
    if tag.state == Tag.State.ISSUED:
        return _issued(tag.revisions.latest("number"), edition)
    if file := tag.files.filter(key=sheet_key(tag, edition)).first():
        return attachment(bytes(file.pdf), f"{tag.tag}_{edition.language}.pdf")
    return queue.request_sheets([tag], edition)[tag.pk]


def awaited(
    fetch: Callable[[], HttpResponse | queue.SheetState],
) -> HttpResponse | queue.SheetState:
    """The PDF if it is there or comes soon, else the state of its job."""
    deadline = time.monotonic() + WAIT_SECONDS
    while isinstance(found := fetch(), queue.SheetState):
        if (
            found.state == queue.State.FAILED
            or time.monotonic() > deadline
            or not Heartbeat.any_fresh()
        ):
            break
        time.sleep(0.05)
    return found


def current_sheet(
    request: HttpRequest, pk: int, edition: Edition
) -> HttpResponse | queue.SheetState:
    """Of the data as they are now, never older: the issued PDF if nothing has changed since."""
    return awaited(lambda: _current(tag_for(request, pk), edition))


def or_waiting(
    request: HttpRequest, found: HttpResponse | queue.SheetState, subject: object, retry: str
) -> HttpResponse:
    if isinstance(found, HttpResponse):
        return found
    context = {"subject": subject, "sheet": found, "worker_up": Heartbeat.any_fresh()}
    return render(request, "datasheets/waiting.html", context | {"retry": retry}, status=202)


@require_safe
@never_cache
def download(request: HttpRequest, pk: int, language: str) -> HttpResponse:
    tag = tag_for(request, pk)
    found = current_sheet(request, pk, edition_of(request, language))
    return or_waiting(request, found, tag, reverse("sheet_retry", args=[pk]))


@require_safe
@never_cache
def download_revision(request: HttpRequest, pk: int, number: int, language: str) -> HttpResponse:
    tag = tag_for(request, pk)
    revision = get_object_or_404(tag.revisions, number=number)
    found = awaited(lambda: _issued(revision, edition_of(request, language)))
    return or_waiting(request, found, tag, reverse("sheet_retry", args=[pk]))
