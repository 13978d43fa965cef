"""Fields that say one thing in different ways, so that a new value of one replaces the others."""

from collections.abc import Mapping

from sizing.reading.case import GIVEN_KEYS
from sizing.reading.other_terms import PHASE_FLOWS

ALTERNATIVES = (
    ("p2", "dp"),
    ("flow", "heat_duty"),
    ("density", "specific_gravity", "api_gravity"),
    ("molar_mass", "gas_gravity"),
    ("critical_pressure", "ff"),
    GIVEN_KEYS,
    ("rated_kv", "rated_cv"),
)
_GROUPS: dict[str, tuple[str, ...]] = {key: group for group in ALTERNATIVES for key in group}
# The two flows go together, and stand in place of the whole flow and its gas fraction.
_GROUPS |= {key: (key, "flow", "heat_duty", "gas_fraction") for key in PHASE_FLOWS}
_GROUPS |= {key: (*_GROUPS[key], *PHASE_FLOWS) for key in ("flow", "heat_duty")}


def ways_to_say(key: str) -> tuple[str, ...]:
    """The key, with its alternatives."""
    return _GROUPS.get(key, (key,))


def overlaid(kept: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    """An empty text clears its own field and no other."""
    replaced = {other for key, text in given.items() if text for other in ways_to_say(key)}
    values = {key: text for key, text in kept.items() if key in given or key not in replaced}
    return {key: text for key, text in (values | dict(given)).items() if text}
