import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.site import ON_SERVERS

collect_ignore_glob = [] if ON_SERVERS else ["*_on_servers.py"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
)  # fmt: skip
settings.load_profile("seeded")

# At the default of 700, much of the time goes to walking over the modules that are loaded.
gc.set_threshold(50_000)

LONGEST_FIRST = ("tests/system/faults/", "tests/system/", "")


def place_in_queue(test):
    return next(n for n, folder in enumerate(LONGEST_FIRST) if test.nodeid.startswith(folder))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a site go to one process. Short tests come last, so that all end together."""
    for test in items:
        if test.get_closest_marker("shared"):
            test.add_marker(pytest.mark.xdist_group("shared"))
        elif test.path.parent.name == "races" and "server" in test.fixturenames:
            test.add_marker(pytest.mark.xdist_group("races"))
    yield
    items.sort(key=place_in_queue)


def without_skipping_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"In CI, no test may be skipped: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return without_skipping_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return without_skipping_in_ci((yield))
