"""What writing some valves would do to the stored ones and their tags, to be shown beforehand."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, cast

from accounts.models import Team
from catalog.exchange.storing import Change
from catalog.models import Valve
from catalog.signals import AffectedTag, valves_would_change
from catalog.valves.differences import Difference, differences
from common.cache_keys import digest

MOST_SHOWN = 200  # valves that no tag uses


class Replacement(NamedTuple):
    """One valve, as the page shows it."""

    model: str
    differences: list[Difference]
    tags: list[AffectedTag]


class Effects:
    def __init__(self, team: Team, changes: Sequence[Change]) -> None:
        self.team = team
        self.changes = [change for change in changes if change.kind != "same"]
        specs = {change.stored.pk: change.spec for change in self.changes if change.stored}
        answers = valves_would_change.send(Valve, team=team, specs=specs)
        self.tags = [tag for _receiver, tags in answers for tag in cast(list[AffectedTag], tags)]

    def version(self) -> str:
        """A page posts this back. If it is another by then, the page did not show what happens."""
        valves = [
            (change.spec, change.stored and (change.stored.pk, change.stored.version))
            for change in self.changes
        ]
        return digest(self.team.pk, valves, [(tag.pk, tag.loses) for tag in self.tags])

    def losing(self) -> int:
        """How many tags become drafts."""
        return sum(bool(tag.loses) for tag in self.tags)

    def replacements(self) -> list[Replacement]:
        """Of stored valves: all that are in use, and then the first of the rest."""
        tags = defaultdict(list)
        for tag in self.tags:
            tags[tag.valve_id].append(tag)
        stored = [(change, tags[change.stored.pk]) for change in self.changes if change.stored]
        used = [(change, its_tags) for change, its_tags in stored if its_tags]
        unused = [(change, its_tags) for change, its_tags in stored if not its_tags]
        return [
            Replacement(change.spec.model, differences(change.before, change.spec), its_tags)
            for change, its_tags in used + unused[:MOST_SHOWN]
        ]
