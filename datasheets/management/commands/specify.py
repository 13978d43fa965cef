"""The command `specify`: each tag's findings and figures."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.valves.lookup import Catalogue
from datasheets.exchange.lists import ValveList
from datasheets.fields.preferences import Preferences
from datasheets.management.base import CASE_HAS_ERROR, ListCommand, preferences_of
from datasheets.sheet.data import specification_of_records
from datasheets.sheet.findings import SpecificationView
from sizing.findings import SCREENING, Level
from sizing.reading.tags import group_by_tag
from sizing.result import Result
from sizing.size import size_tag
from sizing.specification.specification import Specification


@dataclass(frozen=True, slots=True)
class Specified:
    """One tag of the list."""

    positions: list[int]  # of its cases in the list
    results: list[Result]
    specification: Specification


def _specified(found: ValveList, catalogue: Catalogue) -> Iterator[Specified]:
    for positions in group_by_tag(found.records):
        records = [found.records[position] for position in positions]
        results = size_tag(records, catalogue)
        yield Specified(positions, results, specification_of_records(records, results, catalogue))


class Command(ListCommand):
    help = "Check each tag of a valve list, and give its figures. Needs no server, stores nothing."
    offers_record = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print one object for each tag")

    def handle(self, *args: Any, file: Path, lang: str, **options: Any) -> None:
        with translation.override(lang):
            preferences = preferences_of(options)
            found = self.read(file)
            if not found.records:
                self.stderr.write(_("The file holds no case."), style_func=str)  # not in red
            tags = list(_specified(found, self.catalogue(options["catalog"])))
            if options["json"]:
                published = [self._published(found, tag, preferences) for tag in tags]
                self.stdout.write(json.dumps(published, indent=1, allow_nan=False))
            else:
                for tag in tags:
                    self._print(tag, preferences)
                self.stdout.write(_(SCREENING))
            if stopped := sum(bool(tag.specification.open_at(Level.STOP)) for tag in tags):
                text = _("Tags with a stop: %(stopped)s of %(all)s.")
                raise CommandError(
                    text % {"stopped": stopped, "all": len(tags)}, returncode=CASE_HAS_ERROR
                )

    def _published(
        self, found: ValveList, tag: Specified, preferences: Preferences
    ) -> dict[str, Any]:
        formatter = preferences.formatter()
        cases = zip(tag.positions, tag.results, strict=True)
        return {
            "tag": tag.results[0].tag,
            "valve": next((result.valve for result in tag.results if result.valve), None),
            "points": [self.published(found, *case, formatter) for case in cases],
            "proposed": {},
            **tag.specification.published(formatter),
        }

    def _print(self, tag: Specified, preferences: Preferences) -> None:
        """Without the notes, which are in the JSON and in a sheet's calculation record."""
        view = SpecificationView(tag.specification, preferences)
        self.stdout.write(tag.results[0].tag or f"#{tag.positions[0] + 1}")
        rows = view.to_attend_to()
        for row in rows:
            self.stdout.write(
                f"  {row.level} ({row.finding.code}): {row.finding.say(view.formatter)}"
            )
        if not rows:
            self.stdout.write(f"  {_('Nothing to attend to.')}")
        for figure in view.known_figures():
            self.stdout.write(f"  {figure.label}: {figure.value}")
        self.stdout.write("")
