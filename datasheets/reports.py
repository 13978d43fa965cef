"""A flow test's report. It lives here because the jobs and the press do."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.bench import presenting
from catalog.bench.reading import TYPED, bench_of
from catalog.models import FlowTest
from datasheets import jobs, leases
from datasheets.freshness import digest
from datasheets.models import Job
from datasheets.sheet.press import print_html
from sizing import METHOD_VERSION
from sizing.keys import KEYS


def _key(test: FlowTest) -> str:
    return digest(METHOD_VERSION, settings.VERSION, test.name, test.settings)


def request_report(test: FlowTest, language: str, *, retry: bool = False) -> Job:
    """The job that has made, or will make, the report of the test as it is now."""
    earlier, key = Job.objects.filter(flow_test=test, language=language), _key(test)
    job = earlier.filter(key=key).last()
    if job is None or (retry and job.state == Job.State.FAILED):
        earlier.delete()
        job = jobs.queue(kind=Job.Kind.REPORT, flow_test=test, language=language, key=key)
    return job


def draw_report(job: Job) -> None:
    test = job.flow_test
    assert test
    with translation.override(job.language):
        context = presenting.summary(bench_of(test), rig_check=bool(test.settings.get("rig_check")))
        context |= {
            "test": test,
            "day": timezone.localdate(test.created),
            "version": settings.VERSION,
            "typed": [
                (_(KEYS[key].label), test.settings[key]) for key in TYPED if test.settings.get(key)
            ],
        }
        content = print_html(render_to_string("catalog/bench/report.html", context))
    leases.finish(job.pk, output=content, key=_key(test))
