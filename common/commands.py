"""The base of the commands that read a user's file and store nothing."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.text import MAX_BYTES

UNREADABLE_FILE = 2  # the exit code
Found = TypeVar("Found")


class FileCommand(BaseCommand):
    requires_system_checks = []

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
        return found

    def _warn(self, message: str, headings: Iterable[str]) -> None:
        if names := ", ".join(headings):
            self.stderr.write(message % {"names": names}, style_func=str)  # not in an error's red
