"""A team's corrections of how headings are read, kept for its next lists."""

from collections.abc import Mapping

from common.cache_keys import digest
from datasheets.exchange.tables.headings import Heading
from datasheets.models import HeadingRule

_MAX_TEXT = 400  # what a rule's `text` can store
_LONG_TEXT = "long_text"  # a longer one is kept under this key, beside its meaning


def corrections_of(team_id: int) -> dict[str, Heading]:
    """By folded heading."""
    corrections = {}
    for rule in HeadingRule.objects.filter(team=team_id):
        text = rule.heading.pop(_LONG_TEXT, rule.text)
        corrections[text] = Heading(**rule.heading)
    return corrections


def remember_corrections(team_id: int, corrections: Mapping[str, Heading]) -> None:
    for text, heading in sorted(corrections.items()):  # one order, so that no two imports deadlock
        is_long = len(text) > _MAX_TEXT
        HeadingRule.objects.update_or_create(
            team_id=team_id,
            text=digest(text) if is_long else text,
            defaults={"heading": heading._asdict() | ({_LONG_TEXT: text} if is_long else {})},
        )
