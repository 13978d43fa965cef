"""Waits a little for a document, so that a click on its link usually just downloads it."""

import time
from collections.abc import Callable
from typing import NamedTuple

from datasheets.jobs.requests import Progress
from datasheets.models import Heartbeat, Job

WAIT_SECONDS = 5  # a sheet takes a fraction of this
POLL_SECONDS = 0.05


class Document(NamedTuple):
    content: bytes
    name: str


def awaited(fetch: Callable[[], Document | Progress]) -> Document | Progress:
    """The document if it is there or comes soon, else the progress of its job."""
    deadline = time.monotonic() + WAIT_SECONDS
    while isinstance(found := fetch(), Progress):
        has_failed = found.state == Job.State.FAILED
        if has_failed or time.monotonic() > deadline or not Heartbeat.any_fresh():
            break
        time.sleep(POLL_SECONDS)
    return found
