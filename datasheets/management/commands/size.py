import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from catalog.lookup import builtin_shelf
from datasheets import figures
from datasheets.exchange.lists import ValveList
from datasheets.management.listcommand import ListCommand
from datasheets.preferences import Preferences
from sizing.constants import KV_PER_CV
from sizing.messages import Voice
from sizing.reading.tags import group_by_tag
from sizing.result import Result
from sizing.size import size_records


class Command(ListCommand):
    help = "Size the cases of a valve list. Needs no server, and stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print the results as JSON")

    def handle(self, *args: Any, file: Path, lang: str, cv: bool, **options: Any) -> None:
        with translation.override(lang):
            found = self.read(file)
            results = size_records(found.records, builtin_shelf())
            voice = Preferences(coefficient="Cv" if cv else "Kv").voice()
            if options["json"]:
                self._print_json(found, results, voice)
            else:
                self._print_table(results, voice)
                self._print_remarks(found, results, voice)
            self.finish(results)

    def _print_json(self, found: ValveList, results: list[Result], voice: Voice) -> None:
        published = [result.published(voice) for result in results]
        for position, result in enumerate(results):
            if result.problems:
                published[position]["error"]["message"] = self.problem(
                    found, position, result, voice
                )
        self.stdout.write(json.dumps(published, indent=1, allow_nan=False))

    def _print_table(self, results: list[Result], voice: Voice) -> None:
        rows = [[_("Tag"), _("Case"), "Kv", "Cv", _("Travel") + " %", "F_P", _("Flow regime")]]
        rows += [
            [
                result.tag or "",
                result.case or "",
                voice.number(result.kv, pad=True),
                voice.number(result.kv and result.kv / KV_PER_CV, pad=True),
                figures.travel_text(result, voice),
                voice.fixed(result.fp, 3),
                _("error") if result.problems else figures.regime_text(result),
            ]
            for result in results
        ]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
            self.stdout.write("  ".join(cells).rstrip())

    def _print_remarks(self, found: ValveList, results: list[Result], voice: Voice) -> None:
        for positions in group_by_tag(found.records):
            own = [results[position] for position in positions]
            lines = [
                f"{_('error').capitalize()} [{result.case or position + 1}]: "
                + self.problem(found, position, result, voice)
                for position, result in zip(positions, own, strict=True)
                if result.problems
            ]
            for remark in figures.remarks((result.warnings for result in own), voice):
                cases = figures.cases_of(remark, own)
                lines.append(f"[{cases}] {remark.text}" if cases else remark.text)
            if lines:
                name = own[0].tag or f"#{positions[0] + 1}"
                self.stdout.write("\n".join([f"\n{name}", *(f"  {line}" for line in lines)]))
