"""What a change of some catalogue valves would do to the tags that use them. Stores nothing."""

from collections.abc import Mapping
from dataclasses import replace

from accounts.models import Team
from catalog.signals import AffectedTag
from catalog.valves.spec import ValveSpec
from datasheets.models import Tag
from datasheets.sheet.inputs import TagInput
from datasheets.tags.locking import all_stored
from datasheets.tags.signature import is_outdated


def _is_signed_for(tag: Tag, given: TagInput) -> bool:
    return not is_outdated(tag, given, given.results())


def _would_become_a_draft(tag: Tag, spec: ValveSpec) -> bool:
    if tag.state == Tag.State.DRAFT:
        return False
    today = TagInput.of(tag)
    then = replace(today, picked_valve=spec.for_sizing(typical=False))
    return not _is_signed_for(tag, then) and _is_signed_for(tag, today)


def tags_affected(team: Team, specs: Mapping[int, ValveSpec]) -> list[AffectedTag]:
    """`specs` has what the team's valves would become, by id. Tags in the bin are left out."""
    picking = Tag.objects.filter(valve__team=team, project__deleted=None)
    in_order = picking.order_by("project__name", "project", "sort_key", "pk")
    users = [(pk, valve) for pk, valve in in_order.values_list("pk", "valve") if valve in specs]
    tags = all_stored([pk for pk, _valve in users])
    found = []
    for pk, valve in users:
        if tag := tags.get(pk):  # else it was removed for good a moment ago
            loses = tag.state if _would_become_a_draft(tag, specs[valve]) else ""
            found.append(AffectedTag(pk, valve, tag.full_name, tag.get_absolute_url(), loses))
    return found
