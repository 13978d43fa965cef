"""The command `sheet`: a list's specification sheets, as one PDF."""

from argparse import ArgumentParser
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from common.commands import UNREADABLE_FILE
from common.pdf.documents import join
from common.pdf.libraries import check_pdf_libraries
from datasheets.fields.preferences import Preferences
from datasheets.management.base import ListCommand, count_failed, preferences_of
from datasheets.management.listed_tags import ListedTag, ListedTags, add_completing_flags
from datasheets.sheet.data import draft_of_sized
from datasheets.sheet.inputs import Edition
from datasheets.sheet.pdf import drawing
from sizing.circuit.study import circuit_report
from sizing.duty import read_duty
from sizing.messages import CaseError


class Command(ListCommand):
    help = "Write one specification sheet per tag of a valve list, in one PDF."
    prints_warnings = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("-o", "--output", type=Path, required=True, help="the PDF to write")
        add_completing_flags(parser)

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
            tags = list(ListedTags(catalogue, options).of(found))
            _write(output, join((tag.name, _sheet(tag, preferences, edition)) for tag in tags))
            results = dict(
                pair for tag in tags for pair in zip(tag.positions, tag.sized.results, strict=True)
            )
            for position, result in sorted(results.items()):
                if result.problems:
                    problem = self.problem(found, position, result, preferences.formatter())
                    self.stderr.write(f"{result.tag or position + 1}: {problem}")
            self.finish(count_failed(list(results.values())), len(results))


def _write(output: Path, book: bytes) -> None:
    try:
        output.write_bytes(book)
    except OSError as error:
        raise CommandError(f"{output}: {error.strerror}.", returncode=UNREADABLE_FILE) from error


def _sheet(tag: ListedTag, preferences: Preferences, edition: Edition) -> bytes:
    sized = tag.sized
    draft = replace(draft_of_sized(sized, preferences), origins=tag.origins)
    if edition.record and draft.valve:
        with suppress(CaseError):  # the sheet's notes say why
            duty = read_duty(sized.records, sized.catalogue)
            draft = replace(draft, circuit=circuit_report(duty, [draft.valve], sized.limits))
    return drawing.render(draft, edition.language, record=edition.record)
