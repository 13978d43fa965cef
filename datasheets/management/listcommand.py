"""What the commands that read a valve list have in common."""

from argparse import ArgumentParser
from pathlib import Path

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from catalog.tables.errors import UnreadableFileError
from catalog.tables.text import MAX_BYTES
from datasheets.exchange.lists import ValveList, read_list
from sizing.messages import Voice
from sizing.result import Result

CASE_HAS_ERROR, UNREADABLE_FILE = 1, 2


class ListCommand(BaseCommand):
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a valve list, in JSON or CSV")
        parser.add_argument("--lang", choices=["en", "it"], default="en")
        parser.add_argument("--cv", action="store_true", help="print Cv in place of Kv")
        parser.add_argument("--record", action="store_true", help="add the calculation record")

    def read(self, file: Path) -> ValveList:
        try:
            with Path(file).open("rb") as stream:
                found = read_list(stream.read(MAX_BYTES + 1))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.", returncode=UNREADABLE_FILE) from error
        except UnreadableFileError as error:
            raise CommandError(f"{file}: {error}", returncode=UNREADABLE_FILE) from error
        if found.skipped:
            names = ", ".join(found.skipped)
            self.stderr.write(_("Not understood, and skipped: %(names)s") % {"names": names}, str)
        return found

    def problem(self, found: ValveList, position: int, result: Result, voice: Voice) -> str:
        """A case's first problem, with its place in the file."""
        first = result.problems[0]
        place = found.place(position, first.key)
        return f"{place}. {voice.say(first)}" if place else voice.say(first)

    def finish(self, results: list[Result]) -> None:
        if failed := sum(bool(result.problems) for result in results):
            message = _("%(failed)s of %(all)s cases could not be sized.")
            raise CommandError(
                message % {"failed": failed, "all": len(results)}, returncode=CASE_HAS_ERROR
            )
