"""What the commands that read a valve list have in common."""

from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from catalog.exchange.importing import read_catalogue
from catalog.valves.lookup import Catalogue, builtin_catalogue
from common.commands import UNREADABLE_FILE, FileCommand
from common.formatting import current_formatter
from common.languages import LANGUAGES
from datasheets.exchange.lists import read_list
from datasheets.exchange.valve_list import ValveList
from datasheets.fields.preferences import Preferences
from sizing.messages import Formatter
from sizing.result import Result

CASE_HAS_ERROR = 1  # an exit status


def preferences_of(options: Mapping[str, Any]) -> Preferences:
    return Preferences(coefficient="Cv" if options["cv"] else "Kv")


def count_failed(results: list[Result]) -> int:
    return sum(1 for result in results if result.problems)


class ListCommand(FileCommand):
    offers_record = True
    prints_warnings = True  # of its cases, which have their doubts among them

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path, help="a valve list, in JSON, CSV or a workbook")
        parser.add_argument("--lang", choices=list(LANGUAGES), default="en")
        parser.add_argument("--cv", action="store_true", help="print Cv in place of Kv")
        parser.add_argument(
            "--catalog", type=Path, help="valves to use in place of the built-in ones"
        )
        if self.offers_record:
            parser.add_argument("--record", action="store_true", help="add the calculation record")

    def read(self, file: Path) -> ValveList:
        found = self.read_file(file, read_list)
        every_doubt = [doubt for doubt, _tags in found.doubts()]
        for doubt in found.loose_doubts() if self.prints_warnings else every_doubt:
            self.stderr.write(current_formatter().say(doubt.message), style_func=str)
        return found

    def catalogue(self, file: Path | None) -> Catalogue:
        """The valves of that file, or the built-in ones."""
        if file is None:
            return builtin_catalogue()
        found = self.read_file(
            file, lambda content: read_catalogue(content, current_formatter(), own_models=None)
        )
        if not found.specs:
            raise CommandError(
                "\n  ".join([f"{file}:", *found.problems]), returncode=UNREADABLE_FILE
            )
        left_out = (_("Left out: %(problems)s") % {"problems": each} for each in found.problems)
        for warning in (*left_out, *found.warnings):
            self.stderr.write(f"{file}: {warning}")
        return Catalogue(spec.for_sizing(typical=False) for spec in found.specs)

    def problem(self, found: ValveList, position: int, result: Result, formatter: Formatter) -> str:
        """A case's first problem, with its place in the file."""
        first = result.problems[0]
        place = found.place(position, first.key)
        return f"{place}. {formatter.say(first)}" if place else formatter.say(first)

    def published(
        self, found: ValveList, position: int, result: Result, formatter: Formatter
    ) -> dict[str, Any]:
        """A result for JSON, whose error names its place in the file."""
        published = result.published(formatter)
        if result.problems:
            published["error"]["message"] = self.problem(found, position, result, formatter)
        return published

    def finish(self, failed: int, total: int) -> None:
        """Ends the command with an error if any case failed."""
        if failed:
            message = _("%(failed)s of %(all)s cases could not be sized.")
            raise CommandError(
                message % {"failed": failed, "all": total}, returncode=CASE_HAS_ERROR
            )
