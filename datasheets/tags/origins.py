"""Where each of a tag's lines comes from, after an edit."""

from collections.abc import Collection, Mapping, Sequence

from datasheets.models import Tag
from datasheets.models.tag import Point
from sizing.completion.origins import OF_A_BUILT_IN_VALVE, LineOrigin, Origins


def origins_after(
    tag: Tag,
    points: Sequence[Point],
    before: Origins,
    changed: Collection[str],
    *,
    is_from_a_list: bool = False,
) -> dict[str, str]:
    """A line keeps its origin until its text changes. What the tag claims goes before both.

    `changed` are keys. A line that was typed has no origin.
    """
    forgotten = {*changed}
    if "valve" in changed:  # the lines that were taken as required were the former valve's
        forgotten |= {key for key in OF_A_BUILT_IN_VALVE if before.get(key) == LineOrigin.TYPED}
    origins = {key: origin for key, origin in before.items() if key not in forgotten}
    if is_from_a_list:
        origins |= dict.fromkeys(changed, LineOrigin.LIST.value)
    return _that_hold(origins | tag.claimed_origins, tag, points)


def _that_hold(origins: Mapping[str, str], tag: Tag, points: Sequence[Point]) -> dict[str, str]:
    filled = {*tag.values(), *(key for point in points for key in point)} - {"tag", "case"}
    may_be_required = OF_A_BUILT_IN_VALVE if tag.valve and tag.valve.typical else ()
    return {
        key: origin
        for key, origin in origins.items()
        if origin and key in (may_be_required if origin == LineOrigin.TYPED else filled)
    }
