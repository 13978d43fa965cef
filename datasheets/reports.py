"""A flow test's report. It lives here because the jobs and the press do."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.bench import presenting
from catalog.bench.reading import TYPED, bench_of
from catalog.models import FlowTest
from datasheets import jobs
from datasheets.freshness import digest
from datasheets.models import Job
from datasheets.sheet.press import print_html
from sizing import METHOD_VERSION
from sizing.keys import KEYS


def _key(test: FlowTest) -> str:
    return digest(METHOD_VERSION, settings.VERSION, test.name, test.settings)


def request_report(test: FlowTest, language: str) -> Job:
    """The job that has made, or will make, the report of the test as it is now."""
    earlier = Job.objects.filter(flow_test=test, language=language)
    job = earlier.filter(key=_key(test)).last()
    if job is None:
        earlier.delete()
        job = jobs.queue(kind=Job.Kind.REPORT, flow_test=test, language=language, key=_key(test))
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
    Job.objects.filter(pk=job.pk).update(state=Job.State.DONE, output=content, key=_key(test))
