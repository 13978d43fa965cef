"""Fields that say one thing in different ways, so that a new value of one replaces the others."""

from collections.abc import Mapping

from sizing.reading.case import GIVEN_KEYS

ALTERNATIVES = (
    ("p2", "dp"),
    ("flow", "heat_duty"),
    ("density", "specific_gravity"),
    ("critical_pressure", "ff"),
    GIVEN_KEYS,
    ("rated_kv", "rated_cv"),
)
_GROUPS = {key: group for group in ALTERNATIVES for key in group}


def ways_to_say(key: str) -> tuple[str, ...]:
    """The key, with its alternatives."""
    return _GROUPS.get(key, (key,))


def overlaid(kept: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    """An empty text clears its own field and no other."""
    replaced = {other for key, text in given.items() if text for other in ways_to_say(key)}
    values = {key: text for key, text in kept.items() if key in given or key not in replaced}
    return {key: text for key, text in (values | dict(given)).items() if text}
