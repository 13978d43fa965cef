"""The state of a tag's PDF, and its download."""

import time
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from catalog.tables.writing import attachment
from datasheets import jobs
from datasheets.access import tag_for
from datasheets.freshness import Edition, sheet_key
from datasheets.models import Heartbeat, Tag
from datasheets.models.project import LANGUAGES

WAIT_SECONDS = 5  # a sheet takes a fraction of this, so the click usually just downloads


def sheet_context(tag: Tag) -> dict[str, Any]:
    language = tag.project.language
    return {
        "tag": tag,
        "sheet": jobs.request_sheets([tag], Edition(language))[tag.pk],
        "worker_up": Heartbeat.any_fresh(),
        "languages": sorted(LANGUAGES, key=lambda each: each[0] != language),
    }


@require_safe
@never_cache
def state(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "datasheets/tag/sheet_state.html", sheet_context(tag_for(request, pk)))


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk)
    for job in list(tag.jobs.filter(state=jobs.State.FAILED)):
        jobs.request_sheets([tag], Edition(job.language, job.record), retry=True)
    return redirect(tag)


@require_safe
@never_cache
def download(request: HttpRequest, pk: int, language: str) -> HttpResponse:
    """The PDF of the data as they are now, or a page that waits for it. Never an older one."""
    if language not in dict(LANGUAGES):
        raise Http404
    edition = Edition(language, "record" in request.GET)
    deadline = time.monotonic() + WAIT_SECONDS
    while True:
        tag = tag_for(request, pk)
        if file := tag.files.filter(key=sheet_key(tag, edition)).first():
            return attachment(bytes(file.pdf), f"{tag.tag}_{language}.pdf")
        sheet = jobs.request_sheets([tag], edition)[tag.pk]
        worker_up = Heartbeat.any_fresh()
        if sheet.state == jobs.State.FAILED or not worker_up or time.monotonic() > deadline:
            break
        time.sleep(0.05)
    context = {"tag": tag, "project": tag.project, "sheet": sheet, "worker_up": worker_up}
    return render(request, "datasheets/tag/waiting.html", context, status=202)
