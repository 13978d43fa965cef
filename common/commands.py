"""The base of the commands that read a user's file and store nothing."""

from argparse import ArgumentParser
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.limits import MAX_BYTES
from common.files.showing import ledger_lines
from common.formatting import current_formatter

UNREADABLE_FILE = 2  # the exit code
Found = TypeVar("Found")


class FileCommand(BaseCommand):
    requires_system_checks = []
    prints_the_ledger = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--ledger", action="store_true", help="say on stderr how every cell was read"
        )

    def execute(self, *args: Any, **options: Any) -> str | None:
        self.prints_the_ledger = options.get("ledger", False)
        return super().execute(*args, **options)

    def read_file(self, file: Path, read: Callable[[bytes], Found]) -> Found:
        """What `read` finds in the file. Headings that it skipped or guessed go to stderr."""
        try:
            with Path(file).open("rb") as stream:
                found = read(stream.read(MAX_BYTES + 1))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.", returncode=UNREADABLE_FILE) from error
        except UnreadableFileError as error:
            raise CommandError(f"{file}: {error}", returncode=UNREADABLE_FILE) from error
        self._warn(_("Not understood, and skipped: %(names)s"), getattr(found, "skipped", ()))
        self._warn(_("Only partly understood, so check: %(names)s"), getattr(found, "guessed", ()))
        if self.prints_the_ledger:
            for line in ledger_lines(getattr(found, "ledgers", ()), current_formatter()):
                self.stderr.write(line, style_func=str)
        return found

    def _warn(self, message: str, headings: Iterable[str]) -> None:
        if names := ", ".join(headings):
            self.stderr.write(message % {"names": names}, style_func=str)  # not in an error's red
