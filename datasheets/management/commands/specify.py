"""The command `specify`: each tag's findings and figures."""

import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from datasheets.exchange.valve_list import ValveList
from datasheets.fields.preferences import Preferences
from datasheets.fields.registry import FIELDS, label_of
from datasheets.management.base import CASE_HAS_ERROR, ListCommand, preferences_of
from datasheets.management.listed_tags import ListedTag, ListedTags, add_completing_flags
from datasheets.sheet.findings import SpecificationView
from sizing.findings import SCREENING, Level
from sizing.messages import Formatter
from sizing.specification.specification import Specification
from sizing.specification.specify import specify


def _reasons(tag: ListedTag, formatter: Formatter) -> dict[str, str]:
    """For each line that is proposed, by key."""
    proposals = tag.filled.proposals
    return {key: " ".join(map(formatter.say, each.reason)) for key, each in proposals.items()}


class Command(ListCommand):
    help = "Check each tag of a valve list, and give its figures. Needs no server, stores nothing."
    offers_record = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print one object for each tag")
        add_completing_flags(parser)

    def handle(self, *args: Any, file: Path, lang: str, **options: Any) -> None:
        with translation.override(lang):
            preferences = preferences_of(options)
            found = self.read(file)
            if not found.records:
                self.stderr.write(_("The file holds no case."), style_func=str)  # not in red
            listed = ListedTags(self.catalogue(options["catalog"]), options).of(found)
            tags = [(tag, specify(tag.sized)) for tag in listed]
            if options["json"]:
                published = [self._published(found, *tag, preferences) for tag in tags]
                self.stdout.write(json.dumps(published, indent=1, allow_nan=False))
            else:
                for tag in tags:
                    self._print(*tag, preferences)
                self.stdout.write(_(SCREENING))
            if stopped := sum(bool(each.open_at(Level.STOP)) for _tag, each in tags):
                text = _("Tags with a stop: %(stopped)s of %(all)s.")
                raise CommandError(
                    text % {"stopped": stopped, "all": len(tags)}, returncode=CASE_HAS_ERROR
                )

    def _published(
        self,
        found: ValveList,
        tag: ListedTag,
        specification: Specification,
        preferences: Preferences,
    ) -> dict[str, Any]:
        formatter = preferences.formatter()
        cases = zip(tag.positions, tag.sized.results, strict=True)
        return {
            "tag": tag.sized.results[0].tag,
            "valve": next((result.valve for result in tag.sized.results if result.valve), None),
            "points": [self.published(found, *case, formatter) for case in cases],
            "proposed": tag.proposed,
            "reasons": _reasons(tag, formatter),
            "gaps": [
                {"key": gap.key, "needs": gap.asks or None, "message": formatter.say(gap.why)}
                for gap in tag.filled.gaps
            ],
            **specification.published(formatter),
        }

    def _print(
        self, tag: ListedTag, specification: Specification, preferences: Preferences
    ) -> None:
        """Without the notes, which are in the JSON and in a sheet's calculation record."""
        view = SpecificationView(specification, preferences)
        self.stdout.write(tag.name)
        self._print_proposals(tag, view.formatter)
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

    def _print_proposals(self, tag: ListedTag, formatter: Formatter) -> None:
        reasons = _reasons(tag, formatter)
        for key, text in tag.proposed.items():
            shown = FIELDS[key].translated(text, formatter.language)
            self.stdout.write(f"  + {label_of(key)}: {shown}")
            if reasons.get(key):
                self.stdout.write(f"      {reasons[key]}")
        for gap in tag.filled.gaps:
            self.stdout.write(f"  ? {label_of(gap.asks or gap.key)}: {formatter.say(gap.why)}")
