import json
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.valves.lookup import Catalogue
from common.commands import UNREADABLE_FILE
from datasheets.fields.preferences import Preferences
from datasheets.management.base import ListCommand
from datasheets.sheet import figures
from sizing.duty import read_duty
from sizing.keys import Record
from sizing.limits import Limits
from sizing.messages import CaseError, Formatter
from sizing.reading.fields import Fields
from sizing.reading.tags import complete_rows, group_by_tag, tag_name
from sizing.reading.valve import read_valve
from sizing.selection import Candidate, ranked
from sizing.valve import Valve
from sizing.words import fold

TABLE_ROWS = 5


class Command(ListCommand):
    help = "Rank the catalogue's valves for each tag of a valve list. Stores nothing."
    offers_record = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print the candidates as JSON")
        parser.add_argument(
            "--top", type=int, help="how many candidates (default: 5, or all in JSON)"
        )
        parser.add_argument("--style", help="globe, angle, butterfly, ball, eccentric plug, or any")
        parser.add_argument("--preset", choices=["process", "heating"], default="process")

    def handle(self, *args: Any, file: Path, lang: str, **options: Any) -> None:
        with translation.override(lang):
            formatter = Preferences(coefficient="Cv" if options["cv"] else "Kv").formatter()
            found, catalogue = self.read(file), self.catalogue(options["catalog"])
            offer = _of_style(
                catalogue, options["style"] or ("any" if options["catalog"] else "globe")
            )
            limits = Limits(heating=options["preset"] == "heating")
            top = options["top"] or (None if options["json"] else TABLE_ROWS)
            published, failed = [], 0
            for positions in group_by_tag(found.records):
                records = [found.records[position] for position in positions]
                entry: dict[str, Any] = {
                    "tag": tag_name(records[0]),
                    "candidates": [],
                    "error": None,
                }
                try:
                    candidates, entry["circuit_problem"] = _select(
                        records, catalogue, offer, limits, formatter
                    )
                except CaseError as error:
                    first, candidates, failed = error.problems[0], [], failed + len(records)
                    entry["error"] = {
                        "code": first.code,
                        "field": first.key,
                        "message": formatter.say(first),
                    }
                if options["json"]:
                    published.append(
                        entry
                        | {"candidates": [each.published(formatter) for each in candidates[:top]]}
                    )
                else:
                    self._print(entry, candidates[:top], formatter)
            if options["json"]:
                self.stdout.write(json.dumps(published, allow_nan=False))
            self.finish(failed, len(found.records))

    def _print(
        self, entry: dict[str, Any], candidates: list[Candidate], formatter: Formatter
    ) -> None:
        self.stdout.write(entry["tag"] or "-")
        for problem in filter(
            None, (entry["error"] and entry["error"]["message"], entry.get("circuit_problem"))
        ):
            self.stdout.write(f"  {problem}")
        for each in candidates:
            travels = " / ".join(
                figures.travel_text(point, formatter) or "-" for point in each.points
            )
            notes = (
                _("acceptable") if each.acceptable else _("not acceptable"),
                _("typical") * each.valve.typical,
            )
            self.stdout.write(
                f"  {each.valve.model}: {travels} % ({', '.join(filter(None, notes))})"
            )
            for reason in (*each.failures, *each.cautions):
                self.stdout.write(f"      {formatter.say(reason)}")


def _of_style(catalogue: Catalogue, style: str) -> list[Valve]:
    styles = [(v, v.description.get("body_type") or "") for v in catalogue.valves.values()]
    if offer := [valve for valve, own in styles if fold(style) in ("any", fold(own))]:
        return offer
    known = ", ".join(sorted({own for _valve, own in styles if own} | {"any"}))
    text = _("--style: no valve is of the style “%(style)s”. Choose from: %(known)s.")
    raise CommandError(text % {"style": style, "known": known}, returncode=UNREADABLE_FILE)


def _select(
    records: Sequence[Record],
    catalogue: Catalogue,
    offer: list[Valve],
    limits: Limits,
    formatter: Formatter,
) -> tuple[list[Candidate], str | None]:
    duty, fields = read_duty(records, catalogue), Fields(complete_rows(records)[0].record)
    if fields.has("valve"):
        named = read_valve(fields, catalogue, set())
        if named is None:
            raise CaseError(*fields.problems)
        offer = [named]
    return ranked(duty, offer, limits), formatter.say(
        duty.circuit_problem
    ) if duty.circuit_problem else None
