"""A flow test's report as a PDF, which a worker draws."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.models import FlowTest
from common.cache_keys import cache_key
from common.pdf.rendering import print_html
from datasheets.jobs.kinds import Done
from datasheets.jobs.queue import enqueue
from datasheets.models import Job
from flowtests.readings.reduction import TYPED, bench_of
from flowtests.report import figures
from sizing.keys import KEYS


def _key(test: FlowTest) -> str:
    """Its readings never change, so the test's id stands for them."""
    return cache_key((test.pk, test.name, test.settings))


def request_report(test: FlowTest, language: str, *, retry: bool = False) -> Job:
    """The job that has made, or will make, the report of the test as it is now."""
    earlier = Job.objects.filter(flow_test=test, language=language)
    key = _key(test)
    job = earlier.filter(key=key).last()
    if job is None or (retry and job.state == Job.State.FAILED):
        earlier.delete()
        job = enqueue(Job.Kind.REPORT, test, language=language, key=key)
    return job


def draw_report(job: Job) -> Done:
    """The work of a report's job."""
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
        content = print_html(render_to_string("flowtests/report.html", context))
    return Done(content, key=_key(test))
