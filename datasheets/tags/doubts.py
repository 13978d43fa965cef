"""A tag keeps the doubts about how its list was read, until the values in doubt are replaced."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from datasheets.tags.alternatives import ways_to_say
from sizing.doubts import TagDoubt

Stored = list[dict[str, Any]]  # as `Tag.doubts` holds them


def after_an_edit(stored: Stored, changed: Iterable[str]) -> Stored:
    """`changed` are named as in the history: "flow/1/max", or "fluid"."""
    edited = {
        (name.partition("/")[0], name.split("/", 2)[-1] if "/" in name else "") for name in changed
    }
    kept = []
    for doubt in map(TagDoubt.from_stored, stored):
        keys = ways_to_say(doubt.message.key) if doubt.message.key else ()
        cases = [case for case in doubt.cases if not any((key, case) in edited for key in keys)]
        if not any((key, "") in edited for key in keys) and (cases or not doubt.cases):
            kept.append(replace(doubt, cases=tuple(cases)).stored())
    return kept


def after_an_import(stored: Stored, given: Collection[str], new: Sequence[TagDoubt]) -> Stored:
    """A list answers for the keys that it has `given`; with a flow, for the tag's cases too."""
    kept = [each for each in stored if (each["message"]["key"] or "flow") not in given]
    return kept + [doubt.stored() for doubt in new if doubt.stored() not in kept]
