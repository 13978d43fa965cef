import json
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.filecommand import UNREADABLE_FILE
from catalog.lookup import Shelf
from datasheets import figures
from datasheets.management.listcommand import ListCommand
from datasheets.preferences import Preferences
from sizing.duty import read_duty
from sizing.keys import Record
from sizing.limits import Limits
from sizing.messages import CaseError, Voice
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
            voice = Preferences(coefficient="Cv" if options["cv"] else "Kv").voice()
            found, shelf = self.read(file), self.shelf(options["catalog"])
            offer = _of_style(shelf, options["style"] or ("any" if options["catalog"] else "globe"))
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
                        records, shelf, offer, limits, voice
                    )
                except CaseError as error:
                    first, candidates, failed = error.problems[0], [], failed + len(records)
                    entry["error"] = {
                        "code": first.code,
                        "field": first.key,
                        "message": voice.say(first),
                    }
                if options["json"]:
                    published.append(
                        entry | {"candidates": [each.published(voice) for each in candidates[:top]]}
                    )
                else:
                    self._print(entry, candidates[:top], voice)
            if options["json"]:
                self.stdout.write(json.dumps(published, allow_nan=False))
            self.finish(failed, len(found.records))

    def _print(self, entry: dict[str, Any], candidates: list[Candidate], voice: Voice) -> None:
        self.stdout.write(entry["tag"] or "-")
        for problem in filter(
            None, (entry["error"] and entry["error"]["message"], entry.get("circuit_problem"))
        ):
            self.stdout.write(f"  {problem}")
        for each in candidates:
            travels = " / ".join(figures.travel_text(point, voice) or "-" for point in each.points)
            notes = (
                _("acceptable") if each.acceptable else _("not acceptable"),
                _("typical") * each.valve.typical,
            )
            self.stdout.write(
                f"  {each.valve.model}: {travels} % ({', '.join(filter(None, notes))})"
            )
            for reason in (*each.failures, *each.cautions):
                self.stdout.write(f"      {voice.say(reason)}")


def _of_style(shelf: Shelf, style: str) -> list[Valve]:
    styles = [(v, v.description.get("body_type") or "") for v in shelf.valves.values()]
    if offer := [valve for valve, own in styles if fold(style) in ("any", fold(own))]:
        return offer
    known = ", ".join(sorted({own for _valve, own in styles if own} | {"any"}))
    text = _("--style: no valve is of the style “%(style)s”. Choose from: %(known)s.")
    raise CommandError(text % {"style": style, "known": known}, returncode=UNREADABLE_FILE)


def _select(
    records: Sequence[Record], shelf: Shelf, offer: list[Valve], limits: Limits, voice: Voice
) -> tuple[list[Candidate], str | None]:
    duty, fields = read_duty(records, shelf), Fields(complete_rows(records)[0].record)
    if fields.has("valve"):
        named = read_valve(fields, shelf, set())
        if named is None:
            raise CaseError(*fields.problems)
        offer = [named]
    return ranked(duty, offer, limits), voice.say(
        duty.circuit_problem
    ) if duty.circuit_problem else None
