"""Jobs that the release queued, and messages that it sent, are done by this version."""

from catalog.models import FlowTest
from datasheets.models import Job, Project, RevisionFile, TagResults
from tests.support.cases import pdf_text
from tests.support.released.engineer import run_task, work
from tests.support.released.files import STATES
from tests.support.released.stored import FACTS, tag_named
from tests.support.session import Api
from tests.support.site import wait_for

QUEUED = {int(pk): kind for pk, kind in FACTS["queued"].items()}


def job_of(kind):
    return min(pk for pk in QUEUED if QUEUED[pk] == kind)


def test_a_job_of_each_kind_is_done(engineer):
    assert set(QUEUED.values()) == {"sheet", "revision", "sizing", "book", "report"}
    work()
    assert not Job.objects.exclude(state="done").exists()
    draft, issued = tag_named("queued-sheet"), tag_named("queued-revision")
    assert "DRAFT" in pdf_text(engineer.get(f"/tags/{draft}/sheet-en.pdf").content)
    assert "Rev. A" in pdf_text(engineer.get(f"/tags/{issued}/revisions/1-en.pdf").content)
    assert RevisionFile.objects.filter(revision__tag=issued).count() == 4
    book = pdf_text(engineer.get(f"/books/{job_of('book')}/").content)
    assert all(book.count(name) > 1 for name in ("queued-sheet", "queued-revision"))
    report = engineer.get(f"/catalogue/tests/{FlowTest.objects.get().pk}/report-it.pdf")
    assert "Plate 39" in pdf_text(report.content)
    imported = Project.objects.get(name="Just imported")
    assert TagResults.objects.filter(tag__project=imported).count() == 6


def test_messages_in_flight_are_understood(engineer):
    sheet, report = job_of("sheet"), job_of("report")
    run_task("datasheets.run", run_task("datasheets.size_tag", sheet))
    run_task("datasheets.run", report)
    assert {job.state for job in Job.objects.filter(pk__in=[sheet, report])} == {"done"}
    # A second delivery finds nothing to do, and says so to the next task of its chain.
    assert run_task("datasheets.size_tag", sheet) is None
    run_task("datasheets.run", None)
    Job.objects.filter(pk=report).update(created="2020-01-01T00:00Z")
    run_task("datasheets.tidy")
    assert not Job.objects.filter(pk=report).exists()


def test_a_real_worker_finds_them(site):
    assert site.run("restore", STATES).returncode == 0
    site.serve()
    unfinished = "SELECT state FROM datasheets_job WHERE state <> 'done'"
    wait_for(lambda: set(site.query(unfinished)) <= {("failed",)}, 300)
    assert not site.query(unfinished)
    sheet = Api(site.url, FACTS["token"])(f"tags/{tag_named('queued-revision')}/sheet")
    assert "Rev. A" in pdf_text(sheet)
