"""Child processes that are restarted when they die, and that end with their parent."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

logger = logging.getLogger(__name__)

STOP_SECONDS = 8
_RESTART_SECONDS = 5  # between two starts of a child that keeps ending
_PARENT = "VALVESITE_PARENT"


class Child:
    """One `valvesite` command, in a process group of its own so that Ctrl-C reaches us alone."""

    def __init__(self, *arguments: str, keep_open: tuple[int, ...] = ()) -> None:
        self.arguments = arguments
        self.keep_open = keep_open
        self.process = self._start()

    def _start(self) -> subprocess.Popen[bytes]:
        self.started = time.monotonic()
        # -P keeps the current folder off the path, where a `catalog.py` would shadow ours.
        return subprocess.Popen(  # noqa: S603 - our own interpreter and arguments
            [sys.executable, "-P", "-m", "valvesite", *self.arguments],
            env={**os.environ, _PARENT: str(os.getpid()), "PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            process_group=0,  # not a session, where Linux would ignore the worker's low priority
            pass_fds=self.keep_open,
        )

    def revive(self) -> None:
        """Starts it again if it has ended."""
        if self.process.poll() is not None and time.monotonic() - self.started > _RESTART_SECONDS:
            logger.error("The %s ended (%s); restarting.", self.arguments[0], self.process.poll())
            self._kill_group()
            self.process = self._start()

    def _kill_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)

    def finish(self, deadline: float) -> None:
        """Waits for it to end until the deadline, then kills whatever is left of its group."""
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(max(0.0, deadline - time.monotonic()))
        self._kill_group()
        self.process.wait()


def stop(children: list[Child]) -> None:
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + STOP_SECONDS
    for child in children:
        child.finish(deadline)


def end_with_parent() -> None:
    """In a `Child`: shut down if the parent is killed before it can stop us."""
    parent_id = os.environ.pop(_PARENT, None)
    if parent_id is None:
        return

    def watch() -> None:
        while os.getppid() == int(parent_id):
            time.sleep(0.5)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()


def outlast_a_second_sigterm(**kwargs: object) -> None:
    """For a pool's process that was told to end, as at the hard time limit.

    It now reports that on the queue which all the processes share, and the pool answers with
    another SIGTERM. billiard blocks it in one thread only, so it could kill the process with that
    queue's lock held, and no other would ever take a task again.
    """
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
