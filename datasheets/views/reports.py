from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from accounts.permissions import Right
from catalog.access import flow_test_for
from catalog.tables.writing import attachment
from datasheets.jobs import SheetState, State
from datasheets.reports import request_report
from datasheets.views.sheets import awaited, edition_of, or_waiting


@never_cache
def download(request: HttpRequest, pk: int, language: str) -> HttpResponse:
    """A POST tries again a report that failed."""
    test, edition = flow_test_for(request, pk, Right.VIEW), edition_of(request, language)
    if request.method == "POST":
        request_report(test, edition.language, retry=True)
        return redirect(request.path)

    def fetch() -> HttpResponse | SheetState:
        job = request_report(test, edition.language)
        if job.state == State.DONE:
            return attachment(bytes(job.output), f"{test.name}_{language}.pdf")
        return SheetState(job.state, job.reason)

    return or_waiting(request, awaited(fetch), test, request.path)
