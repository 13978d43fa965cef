import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cases import DATA
from tests.support.site import PROGRAM, ROOT


@pytest.mark.once
def test_a_list_with_typed_properties_never_imports_coolprop():
    command = [
        sys.executable,
        "-X",
        "importtime",
        ROOT / "manage.py",
        "size",
        DATA / "valve-list.csv",
    ]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "sizing.properties.library" in imported
    assert "CoolProp" not in imported


SIZE = ("size", DATA / "valve-list.csv")


def run(arguments, **options):
    done = subprocess.run([*PROGRAM, *arguments], stderr=subprocess.PIPE, check=False, **options)
    return done.returncode, done.stderr.decode()


@pytest.mark.once
@pytest.mark.parametrize("arguments", [SIZE, (*SIZE, "--json"), ("--help",)])
def test_a_command_ends_quietly_when_its_reader_has_gone(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        assert run(arguments, stdout=pipe) == (141, "")


@pytest.mark.once
def test_output_that_is_closed_full_or_not_unicode_gives_no_traceback():
    assert run(SIZE, preexec_fn=lambda: os.close(1)) == (0, "")
    in_ascii = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert run((*SIZE, "--record"), env=in_ascii, stdout=subprocess.DEVNULL) == (0, "")
    with Path("/dev/full").open("w") as full:
        assert run(SIZE, stdout=full) == (2, "Cannot write: No space left on device.\n")


@pytest.mark.once
def test_ctrl_c_ends_a_command_quietly(tmp_path):
    os.mkfifo(tmp_path / "list.csv")
    with (
        subprocess.Popen(
            [*PROGRAM, "size", tmp_path / "list.csv"],
            stderr=subprocess.PIPE,
            # A test run in the background ignores the signal, and the command would too.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
        ) as command,
        (tmp_path / "list.csv").open("w"),  # opens once the command is reading it
    ):
        command.send_signal(signal.SIGINT)
        assert (command.stderr.read(), command.wait()) == (b"", -signal.SIGINT)
