"""A process of the worker's pool must not be killed while it holds the pool's queue."""

import signal
import subprocess
import sys

import pytest

# As billiard's process is at its time limit: it has had one SIGTERM, and is sent another.
ENDING = """
import os, signal, sys
from valvesite.runtime.processes import outlast_a_second_sigterm
signal.signal(signal.SIGTERM, {handler})
outlast_a_second_sigterm()
os.kill(os.getpid(), signal.SIGTERM)
"""


@pytest.mark.parametrize(
    ("handler", "status"),
    [("signal.SIG_DFL", 0), ("lambda number, _: sys.exit(number)", signal.SIGTERM)],
)
def test_only_a_sigterm_that_would_kill_it_outright_is_ignored(handler, status):
    ended = subprocess.run([sys.executable, "-c", ENDING.format(handler=handler)], check=False)
    assert ended.returncode == status
