"""A team's corrections of how headings are read, kept for its next lists."""

from collections.abc import Mapping

from datasheets.exchange.tables.headings import Heading
from datasheets.models import HeadingRule

_MAX_TEXT = 400  # what a rule can store


def corrections_of(team_id: int) -> dict[str, Heading]:
    """By folded heading."""
    rules = HeadingRule.objects.filter(team=team_id)
    return {rule.text: Heading(**rule.heading) for rule in rules}


def remember_corrections(team_id: int, corrections: Mapping[str, Heading]) -> None:
    for text, heading in corrections.items():
        HeadingRule.objects.update_or_create(
            team_id=team_id, text=text[:_MAX_TEXT], defaults={"heading": heading._asdict()}
        )
