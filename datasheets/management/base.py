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
from datasheets.exchange.lists import ValveList, read_list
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

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a valve list, in JSON, CSV or Excel")
        parser.add_argument("--lang", choices=list(LANGUAGES), default="en")
        parser.add_argument("--cv", action="store_true", help="print Cv in place of Kv")
        parser.add_argument(
            "--catalog", type=Path, help="valves to use in place of the built-in ones"
        )
        if self.offers_record:
            parser.add_argument("--record", action="store_true", help="add the calculation record")

    def read(self, file: Path) -> ValveList:
        return self.read_file(file, read_list)

    def catalogue(self, file: Path | None) -> Catalogue:
        """The valves of that file, or the built-in ones."""
        if file is None:
            return builtin_catalogue()
        found = self.read_file(
            file, lambda content: read_catalogue(content, current_formatter(), own_models=None)
        )
        if found.problems:
            raise CommandError(
                "\n  ".join([f"{file}:", *found.problems]), returncode=UNREADABLE_FILE
            )
        for warning in found.warnings:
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
