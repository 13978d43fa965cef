"""What `backup` and `restore` share."""

from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import Error

from valvesite.backup.archive import BackupError

_COUNTED = {
    "accounts.user": "accounts",
    "datasheets.project": "projects",
    "datasheets.tag": "tags",
    "datasheets.revision": "issued revisions",
}


class ArchiveCommand(BaseCommand):
    requires_system_checks = []

    done: str  # how the closing message starts

    def work(self, path: Path) -> Counter[str]:
        """Returns the number of rows of each table."""
        raise NotImplementedError

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            counts = self.work(file)
        except BackupError as error:
            raise CommandError(f"{error} Nothing was changed.") from error
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}. Nothing was changed.") from error
        except Error as error:
            raise CommandError(f"The database failed, and nothing was changed: {error}") from error
        summary = ", ".join(f"{name} {counts[label]}" for label, name in _COUNTED.items())
        self.stdout.write(f"{self.done} {file}: {summary}.")
