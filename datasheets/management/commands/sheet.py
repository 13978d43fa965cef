from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.filecommand import UNREADABLE_FILE
from catalog.lookup import Shelf
from datasheets.exchange.lists import ValveList
from datasheets.freshness import Edition
from datasheets.management.listcommand import ListCommand
from datasheets.preferences import Preferences
from datasheets.sheet import pdf
from datasheets.sheet.libraries import check_pdf_libraries
from datasheets.sheet.sources import draft_of_records
from sizing.circuit.study import circuit_report
from sizing.duty import read_duty
from sizing.limits import USUAL_LIMITS
from sizing.messages import CaseError
from sizing.reading.tags import group_by_tag
from sizing.result import Result
from sizing.size import size_records


class Command(ListCommand):
    help = "Write one specification sheet per tag of a valve list, in one PDF."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("-o", "--output", type=Path, required=True, help="the PDF to write")

    def handle(self, *args: Any, file: Path, output: Path, lang: str, **options: Any) -> None:
        check_pdf_libraries()
        preferences = Preferences(coefficient="Cv" if options["cv"] else "Kv")
        with translation.override(lang):
            found, shelf = self.read(file), self.shelf(options["catalog"])
            if not found.records:
                raise CommandError(_("The file holds no case."), returncode=UNREADABLE_FILE)
            if output.exists() and output.samefile(file):
                raise CommandError(_("The PDF would replace the list."), returncode=UNREADABLE_FILE)
            results = size_records(found.records, shelf, explain=options["record"])
            book = pdf.join(
                _sheets(found, shelf, results, preferences, Edition(lang, options["record"]))
            )
            try:
                output.write_bytes(book)
            except OSError as error:
                message = f"{output}: {error.strerror}."
                raise CommandError(message, returncode=UNREADABLE_FILE) from error
            for position, result in enumerate(results):
                if result.problems:
                    problem = self.problem(found, position, result, preferences.voice())
                    self.stderr.write(f"{result.tag or position + 1}: {problem}")
            self.finish(sum(bool(result.problems) for result in results), len(results))


def _sheets(
    found: ValveList,
    shelf: Shelf,
    results: list[Result],
    preferences: Preferences,
    edition: Edition,
) -> Iterator[tuple[str, bytes]]:
    for positions in group_by_tag(found.records):
        own = [results[position] for position in positions]
        records = [found.records[position] for position in positions]
        draft = draft_of_records(records, own, shelf, preferences)
        if edition.record and draft.valve:
            with suppress(CaseError):  # the sheet's notes say why
                report = circuit_report(read_duty(records, shelf), [draft.valve], USUAL_LIMITS)
                draft = replace(draft, circuit=report)
        yield (
            own[0].tag or f"#{positions[0] + 1}",
            pdf.render(draft, edition.language, record=edition.record),
        )
