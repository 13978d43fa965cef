"""A flow test's report as a PDF, which a worker draws."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.models import FlowTest
from common.cache_keys import digest
from common.pdf.rendering import print_html
from datasheets.jobs import leases, queue
from datasheets.models import Job
from flowtests.readings.reduction import TYPED, bench_of
from flowtests.report import figures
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
        job = queue.queue(kind=Job.Kind.REPORT, flow_test=test, language=language, key=key)
    return job


def draw_report(job: Job) -> None:
    test = job.flow_test
    assert test
    with translation.override(job.language):
        context = figures.summary(bench_of(test), rig_check=bool(test.settings.get("rig_check")))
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
