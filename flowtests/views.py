"""The pages of flow tests: upload, results, comparison and report."""

import re

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import asker, current_team, own_team, teams_where
from accounts.once import once
from accounts.permissions import Right
from catalog.models import FlowTest
from common.files.errors import UnreadableFileError
from common.files.showing import SheetShower
from common.formatting import current_formatter
from common.forms import as_id
from common.http import posted_file
from datasheets.jobs.requests import Progress
from datasheets.jobs.waiting import Document, awaited
from datasheets.models import Job
from datasheets.views.sheets import edition_of, or_waiting
from flowtests.access import flow_test_for
from flowtests.readings.reduction import bench_of
from flowtests.report import figures
from flowtests.report.printing import request_report
from flowtests.saving import Editor

MAX_COMPARED = 4
_EXTENSION = re.compile(r"(?<=.)\.(csv|tsv|txt|xls[xm])$", re.I)


@once
def tests(request: HttpRequest) -> HttpResponse:
    """Lists the tests of the user's teams. A POST uploads one."""
    problem = None
    if request.method == "POST":
        try:
            name, content = posted_file(request)
            name = _EXTENSION.sub("", name)
            team = own_team(request, Right.KEEP_LIBRARY)
            return redirect(team.flow_tests.create(name=name, content=content))
        except UnreadableFileError as error:
            problem = str(error)
    own = (
        FlowTest.objects.filter(team__in=teams_where(asker(request), Right.SEE_TEAM))
        .defer("content")
        .select_related("valve")
    )
    context = {"tests": own, "problem": problem, "team": current_team(request, Right.KEEP_LIBRARY)}
    return render(request, "flowtests/tests.html", context)


def test(request: HttpRequest, pk: int) -> HttpResponse:
    """A test's results. A POST saves its settings, and its valve if that is asked for."""
    shown = flow_test_for(request, pk)
    editor = Editor(shown)
    if request.method == "POST":
        editor.post(request)
        if editor.saved:
            messages.success(request, _("Saved to the catalogue."))
            return redirect(editor.saved)
        if "name" in request.POST and not (editor.form.errors or editor.saving.is_bound):
            return redirect(shown)
    summary = figures.summary(editor.bench, rig_check=bool(shown.settings.get("rig_check")))
    context = {
        "test": shown,
        "editor": editor,
        "form": editor.form,
        "saving": editor.saving,
        "ticked": {str(row) for row in editor.form.excluded_rows()},
        "were_excluded": " ".join(row["number"] for row in summary["rows"] if row["excluded"]),
        **SheetShower(current_formatter()).context(editor.bench.ledgers),
    }
    return render(request, "flowtests/test.html", context | summary)


@require_POST
@once
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    shown = flow_test_for(request, pk)
    if shown.valve and shown.valve.is_tested:
        messages.error(
            request,
            _("The valve %(valve)s rests on this test. Edit or delete it first.")
            % {"valve": shown.valve},
        )
        return redirect(shown)
    shown.delete()
    return redirect("flow_tests")


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    chosen = [
        flow_test_for(request, as_id(pk)) for pk in request.GET.getlist("test")[:MAX_COMPARED]
    ]
    reductions = [each for test in chosen for each in figures.labelled(bench_of(test), test.name)]
    context = {
        "headings": [label for label, _reduction in reductions],
        "figures": figures.figure_table(reductions),
        "charts": figures.charts(reductions),
        "without_reynolds": [label for label, each in reductions if not (each.reynolds > 0).any()],
    }
    return render(request, "flowtests/compare.html", context)


@never_cache
def report(request: HttpRequest, pk: int, language: str) -> HttpResponse:
    """A POST tries again a report that failed."""
    test = flow_test_for(request, pk, Right.SEE_TEAM)
    edition = edition_of(request, language)
    if request.method == "POST":
        request_report(test, edition.language, retry=True)
        return redirect(request.path)

    def fetch() -> Document | Progress:
        job = request_report(test, edition.language)
        if job.state == Job.State.DONE:
            return Document(bytes(job.output), f"{test.name}_{language}.pdf")
        return Progress.of(job)

    return or_waiting(request, awaited(fetch), test, request.path)
