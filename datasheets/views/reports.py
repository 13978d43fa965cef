from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from catalog.access import flow_test_for
from catalog.tables.writing import attachment
from datasheets.jobs import SheetState, State
from datasheets.models import Heartbeat, Job
from datasheets.reports import request_report
from datasheets.views.sheets import awaited, edition_of


@require_safe
@never_cache
def download(request: HttpRequest, pk: int, language: str) -> HttpResponse:
    test, edition = flow_test_for(request, pk), edition_of(request, language)

    def fetch() -> HttpResponse | SheetState:
        job = request_report(test, edition.language)
        if job.state == State.DONE:
            return attachment(bytes(job.output), f"{test.name}_{language}.pdf")
        return SheetState(job.state, job.reason)

    found = awaited(fetch)
    if isinstance(found, HttpResponse):
        return found
    Job.objects.filter(
        flow_test=test, state=State.FAILED
    ).delete()  # so that asking again tries again
    context = {"test": test, "sheet": found, "worker_up": Heartbeat.any_fresh()}
    return render(request, "catalog/bench/waiting.html", context, status=202)
