"""Lets a command end as a shell expects, when it is interrupted or its output has nowhere to go."""

import errno
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType

READER_GONE = 128 + signal.SIGPIPE  # the exit status that a shell gives any such program
CANNOT_WRITE = 2


@contextmanager
def without_tracebacks() -> Iterator[None]:
    """For Ctrl-C, a pipe whose reader has gone, and output that is closed or on a full disk."""
    sys.excepthook = _report_unless_interrupted
    _prepare_output()
    try:
        try:
            yield
        finally:
            sys.stdout.flush()  # here, since at exit its failure could not be caught
    except BrokenPipeError:
        _discard_output()
        sys.exit(READER_GONE)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        sys.stderr.write(f"Cannot write: {error.strerror}.\n")
        _discard_output()
        sys.exit(CANNOT_WRITE)


def _report_unless_interrupted(
    kind: type[BaseException], error: BaseException, traceback: TracebackType | None
) -> None:
    """Python still cleans up and ends by the signal, which is what stops a shell's loop."""
    if not issubclass(kind, KeyboardInterrupt):
        sys.__excepthook__(kind, error, traceback)


def _prepare_output() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # it was closed before we started
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115 - open until exit
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a terminal may lack Δ or ³


def _discard_output() -> None:
    """Or Python would try again at exit to write what is buffered, and complain."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(nowhere, stream.fileno())
