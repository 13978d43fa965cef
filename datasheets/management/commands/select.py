"""The command `select`: the catalogue's valves, ranked for each tag of a list."""

import json
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.valves.lookup import Catalogue
from common.commands import UNREADABLE_FILE
from datasheets.management.base import ListCommand, preferences_of
from datasheets.sheet import figures
from sizing.duty import read_duty
from sizing.keys import Record
from sizing.limits import Limits
from sizing.messages import CaseError, Formatter, Message
from sizing.reading.fields import Fields
from sizing.reading.tags import complete_rows, group_by_tag, tag_name
from sizing.reading.valve import read_valve
from sizing.selection import Candidate, ranked
from sizing.valve import Valve
from sizing.words import fold

TABLE_ROWS = 5


@dataclass(frozen=True, slots=True)
class Selection:
    """One tag's candidates, the best first, or the error that kept it from having any."""

    tag: str | None
    candidates: list[Candidate] = field(default_factory=list)
    error: Message | None = None
    circuit_problem: Message | None = None

    def published(self, formatter: Formatter) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "tag": self.tag,
            "candidates": [candidate.published(formatter) for candidate in self.candidates],
            "error": None,
        }
        if self.error:
            entry["error"] = {
                "code": self.error.code,
                "field": self.error.key,
                "message": formatter.say(self.error),
            }
        elif self.circuit_problem:
            entry["circuit_problem"] = formatter.say(self.circuit_problem)
        else:
            entry["circuit_problem"] = None
        return entry


class Command(ListCommand):
    help = "Rank the catalogue's valves for each tag of a valve list. Stores nothing."
    offers_record = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print the candidates as JSON")
        parser.add_argument(
            "--top", type=_count, help="how many candidates (default: 5, or all in JSON)"
        )
        parser.add_argument("--style", help="globe, angle, butterfly, ball, eccentric plug, or any")
        parser.add_argument("--preset", choices=["process", "heating"], default="process")

    def handle(self, *args: Any, file: Path, lang: str, **options: Any) -> None:
        with translation.override(lang):
            formatter = preferences_of(options).formatter()
            found = self.read(file)
            catalogue = self.catalogue(options["catalog"])
            usual_style = "any" if options["catalog"] else "globe"
            offer = _of_style(catalogue, options["style"] or usual_style)
            limits = Limits(heating=options["preset"] == "heating")
            usual_top = None if options["json"] else TABLE_ROWS
            top = options["top"] or usual_top

            published = []
            failed = 0
            for positions in group_by_tag(found.records):
                records = [found.records[position] for position in positions]
                try:
                    selection = _select(records, catalogue, offer, limits, top)
                except CaseError as error:
                    selection = Selection(tag_name(records[0]), error=error.problems[0])
                    failed += len(records)
                if options["json"]:
                    published.append(selection.published(formatter))
                else:
                    self._print(selection, formatter)
            if options["json"]:
                self.stdout.write(json.dumps(published, allow_nan=False))
            self.finish(failed, len(found.records))

    def _print(self, selection: Selection, formatter: Formatter) -> None:
        self.stdout.write(selection.tag or "-")
        if problem := selection.error or selection.circuit_problem:
            self.stdout.write(f"  {formatter.say(problem)}")
        for candidate in selection.candidates:
            travels = " / ".join(
                figures.travel_text(point, formatter) or "-" for point in candidate.points
            )
            notes = [_("acceptable") if candidate.acceptable else _("not acceptable")]
            if candidate.valve.typical:
                notes.append(_("typical"))
            self.stdout.write(f"  {candidate.valve.model}: {travels} % ({', '.join(notes)})")
            for reason in (*candidate.failures, *candidate.cautions):
                self.stdout.write(f"      {formatter.say(reason)}")


def _count(text: str) -> int:
    """0 asks for the usual number. A negative one would silently drop the last candidates."""
    if not text.strip().removeprefix("+").isdecimal():
        raise ArgumentTypeError(f"“{text}” is not a number of candidates")
    return int(text)


def _style_of(valve: Valve) -> str:
    return valve.description.get("body_type") or ""


def _of_style(catalogue: Catalogue, style: str) -> list[Valve]:
    valves = catalogue.valves.values()
    offer = [valve for valve in valves if fold(style) in ("any", fold(_style_of(valve)))]
    if offer:
        return offer
    styles = {_style_of(valve) for valve in valves} - {""}
    known = ", ".join(sorted(styles | {"any"}))
    text = _("--style: no valve is of the style “%(style)s”. Choose from: %(known)s.")
    raise CommandError(text % {"style": style, "known": known}, returncode=UNREADABLE_FILE)


def _select(
    records: Sequence[Record],
    catalogue: Catalogue,
    offer: list[Valve],
    limits: Limits,
    top: int | None,
) -> Selection:
    """The `top` best of the offer. A tag that names its valve is offered that one alone."""
    duty = read_duty(records, catalogue)
    fields = Fields(complete_rows(records)[0].record)
    if fields.has("valve"):
        named = read_valve(fields, catalogue, set())
        if named is None:
            raise CaseError(*fields.problems)
        offer = [named]
    candidates = ranked(duty, offer, limits)[:top]
    return Selection(tag_name(records[0]), candidates, circuit_problem=duty.circuit_problem)
