import json
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from datasheets.exchange.lists import ValveList
from datasheets.fields.preferences import Preferences
from datasheets.management.base import ListCommand
from datasheets.sheet import figures
from datasheets.sheet.calculation_record import CalculationRecord
from sizing.constants import KV_PER_CV
from sizing.messages import Formatter
from sizing.reading.tags import complete_rows, group_by_tag
from sizing.result import Result
from sizing.size import size_records


class Command(ListCommand):
    help = "Size the cases of a valve list. Needs no server, and stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print the results as JSON")

    def handle(self, *args: Any, file: Path, lang: str, cv: bool, **options: Any) -> None:
        with translation.override(lang):
            found, catalogue = self.read(file), self.catalogue(options["catalog"])
            if not found.records:
                self.stderr.write(_("The file holds no case."), str)
            results = size_records(found.records, catalogue, explain=options["record"])
            formatter = Preferences(coefficient="Cv" if cv else "Kv").formatter()
            if options["json"]:
                self._print_json(found, results, formatter)
            else:
                self._print_table(results, formatter)
                self._print_remarks(found, results, formatter)
            self.finish(sum(bool(result.problems) for result in results), len(results))

    def _print_json(self, found: ValveList, results: list[Result], formatter: Formatter) -> None:
        published = [result.published(formatter) for result in results]
        for position, result in enumerate(results):
            if result.problems:
                published[position]["error"]["message"] = self.problem(
                    found, position, result, formatter
                )
        self.stdout.write(json.dumps(published, indent=1, allow_nan=False))

    def _print_table(self, results: list[Result], formatter: Formatter) -> None:
        def solved(result: Result, unknown: str, value: float | None, factor: float) -> str:
            return (
                formatter.number(value and value * factor) if result.solved_for == unknown else ""
            )

        columns: dict[str, Callable[[Result], str]] = {
            _("Tag"): lambda r: r.tag or "",
            _("Case"): lambda r: r.case or "",
            "Kv": lambda r: formatter.number(r.kv, pad=True),
            "Cv": lambda r: formatter.number(r.kv and r.kv / KV_PER_CV, pad=True),
            _("Flow") + " kg/h": lambda r: solved(r, "flow", r.mass_flow, 3600),
            "p2 kPa(a)": lambda r: solved(r, "p2", r.p2, 1e-3),
            _("Travel") + " %": lambda r: figures.travel_text(r, formatter),
            "F_P": lambda r: formatter.fixed(r.fp, 3),
            "F_R": lambda r: formatter.fixed(r.fr, 3),
            _("Flow regime"): lambda r: _("error") if r.problems else figures.regime_text(r),
            "sigma": lambda r: formatter.number(r.sigma, 3),
            _("Choking at Δp") + " kPa": lambda r: formatter.number(
                r.dp_choked and r.dp_choked / 1e3
            ),
            _("Vapour at outlet") + " %": lambda r: formatter.number(
                r.vapour_fraction and 100 * r.vapour_fraction, 3
            ),
            "m/s": lambda r: formatter.number(r.velocity, 3),
            "Mach": lambda r: formatter.fixed(r.mach, 3),
            "dB(A)": figures.noise_text,
            "Kv " + _("homogeneous"): lambda r: formatter.number(r.kv_by_model.get("homogeneous")),
            "Kv " + _("separated"): lambda r: formatter.number(r.kv_by_model.get("separated")),
            _("Flow wide open") + " kg/h": lambda r: formatter.number(
                r.wide_open_flow and 3600 * r.wide_open_flow
            ),
        }
        filled = ([heading, *map(text, results)] for heading, text in columns.items())
        rows = list(zip(*(column for column in filled if any(column[1:])), strict=True))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
            self.stdout.write("  ".join(cells).rstrip())

    def _print_remarks(self, found: ValveList, results: list[Result], formatter: Formatter) -> None:
        for positions in group_by_tag(found.records):
            own = [results[position] for position in positions]
            lines = [
                f"{_('error').capitalize()} [{result.case or position + 1}]: "
                + self.problem(found, position, result, formatter)
                for position, result in zip(positions, own, strict=True)
                if result.problems
            ]
            for remark in figures.remarks((result.warnings for result in own), formatter):
                cases = figures.cases_of(remark, own)
                lines.append(f"[{cases}] {remark.text}" if cases else remark.text)
            if any(result.working for result in own):
                rows = complete_rows([found.records[position] for position in positions])
                record = CalculationRecord([row.record for row in rows], own, Preferences())
                lines += record.as_text()
            if lines:
                name = own[0].tag or f"#{positions[0] + 1}"
                self.stdout.write("\n".join([f"\n{name}", *(f"  {line}" for line in lines)]))
