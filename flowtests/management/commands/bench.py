"""Reduces a flow test's file from the command line."""

import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from common.commands import FileCommand
from common.formatting import current_formatter
from common.languages import LANGUAGES
from flowtests.readings.reduction import TYPED, Bench, reduce_file
from flowtests.report import figures

LABEL_WIDTH = 10
CELL_WIDTH = 18


def _published(bench: Bench) -> dict[str, Any]:
    """The results for JSON. The figures at the top are those of the largest travel."""
    travels = [reduction.published(current_formatter()) for reduction in bench.reductions]
    top = travels[-1] if travels else {**dict.fromkeys(figures.NAMES), "warnings": []}
    rows = sorted(
        (row for each in bench.reductions for row in each.rows()), key=lambda row: row["row"]
    )
    bad = [{"code": "bad_row", "message": text} for text in bench.problems]
    return top | {
        "rows": rows,
        "warnings": [*bad, *top["warnings"]],
        "travels": travels,
        "notes": bench.notes,
        "skipped": bench.skipped,
    }


class Command(FileCommand):
    help = "Reduce a flow test's readings to the valve's coefficients. Stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path, help="the readings, in CSV or a workbook")
        parser.add_argument("--json", action="store_true", help="print the results as JSON")
        parser.add_argument("--lang", choices=list(LANGUAGES), default="en")
        for key in TYPED:
            parser.add_argument(
                f"--{key.replace('_', '-')}", default="", help="where the file has none"
            )
        ends = ("KEY", "AT_4_MA", "AT_20_MA")
        parser.add_argument("--range", nargs=3, action="append", default=[], metavar=ends)

    def handle(self, *args: Any, file: Path, lang: str, **options: Any) -> None:
        settings = options | {"ranges": {key: ends for key, *ends in options["range"]}}
        with translation.override(lang):
            bench = self.read_file(file, lambda content: reduce_file(content, settings))
            if options["json"]:
                self.stdout.write(json.dumps(_published(bench), allow_nan=False))
            else:
                self._print_table(bench)
            if bench.problems or not all(each.kv for each in bench.reductions):
                raise CommandError(_("Some readings could not be used."), returncode=1)

    def _print_table(self, bench: Bench) -> None:
        shown = figures.summary(bench, rig_check=False)
        for label, cells in [("", shown["headings"]), *shown["figures"]]:
            padded = "".join(cell.ljust(CELL_WIDTH) for cell in cells)
            self.stdout.write(label.ljust(LABEL_WIDTH) + padded.rstrip())
        for text in (*bench.problems, *shown["warnings"], *bench.notes):
            self.stdout.write(text)
