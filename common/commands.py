"""The base of the commands that read a user's file and store nothing."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.text import MAX_BYTES

UNREADABLE_FILE = 2
Found = TypeVar("Found")


class FileCommand(BaseCommand):
    requires_system_checks = []

    def read_file(self, file: Path, read: Callable[[bytes], Found]) -> Found:
        try:
            with Path(file).open("rb") as stream:
                found = read(stream.read(MAX_BYTES + 1))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.", returncode=UNREADABLE_FILE) from error
        except UnreadableFileError as error:
            raise CommandError(f"{file}: {error}", returncode=UNREADABLE_FILE) from error
        if names := ", ".join(getattr(found, "skipped", ())):
            self.stderr.write(_("Not understood, and skipped: %(names)s") % {"names": names}, str)
        if names := ", ".join(getattr(found, "guessed", ())):
            self.stderr.write(
                _("Only partly understood, so check: %(names)s") % {"names": names}, str
            )
        return found
