"""The command `sheet`: a list's specification sheets, as one PDF."""

from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.valves.lookup import Catalogue
from common.commands import UNREADABLE_FILE
from common.pdf.documents import join
from common.pdf.libraries import check_pdf_libraries
from datasheets.exchange.lists import ValveList
from datasheets.fields.preferences import Preferences
from datasheets.management.base import ListCommand, count_failed, preferences_of
from datasheets.sheet.data import draft_of_records
from datasheets.sheet.inputs import Edition
from datasheets.sheet.pdf import drawing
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
        preferences = preferences_of(options)
        edition = Edition(lang, options["record"])
        with translation.override(lang):
            found = self.read(file)
            catalogue = self.catalogue(options["catalog"])
            if not found.records:
                raise CommandError(_("The file holds no case."), returncode=UNREADABLE_FILE)
            if output.exists() and output.samefile(file):
                raise CommandError(_("The PDF would replace the list."), returncode=UNREADABLE_FILE)
            results = size_records(found.records, catalogue, explain=edition.record)
            _write(output, join(_sheets(found, catalogue, results, preferences, edition)))
            for position, result in enumerate(results):
                if result.problems:
                    problem = self.problem(found, position, result, preferences.formatter())
                    self.stderr.write(f"{result.tag or position + 1}: {problem}")
            self.finish(count_failed(results), len(results))


def _write(output: Path, book: bytes) -> None:
    try:
        output.write_bytes(book)
    except OSError as error:
        raise CommandError(f"{output}: {error.strerror}.", returncode=UNREADABLE_FILE) from error


def _sheets(
    found: ValveList,
    catalogue: Catalogue,
    results: list[Result],
    preferences: Preferences,
    edition: Edition,
) -> Iterator[tuple[str, bytes]]:
    """Each tag's name and its PDF."""
    for positions in group_by_tag(found.records):
        own = [results[position] for position in positions]
        records = [found.records[position] for position in positions]
        draft = draft_of_records(records, own, catalogue, preferences)
        if edition.record and draft.valve:
            with suppress(CaseError):  # the sheet's notes say why
                report = circuit_report(read_duty(records, catalogue), [draft.valve], USUAL_LIMITS)
                draft = replace(draft, circuit=report)
        name = own[0].tag or f"#{positions[0] + 1}"
        yield name, drawing.render(draft, edition.language, record=edition.record)
