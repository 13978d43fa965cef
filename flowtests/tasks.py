"""The kinds of job that this app has."""

from datasheets.jobs.kinds import JobKind, register
from datasheets.models import Job
from flowtests.report.printing import draw_report

register(JobKind(Job.Kind.REPORT, draw_report, "flow_test"))
