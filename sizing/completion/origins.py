"""Where a line came from, and which lines are only indicative."""

from collections.abc import Mapping
from enum import StrEnum

from sizing.keys import Record
from sizing.messages import gettext_noop as _
from sizing.valve import Valve


class LineOrigin(StrEnum):
    """Its values are stored."""

    TYPED = _("typed")
    LIST = _("list")
    STANDARD = _("standard")
    PROPOSAL = _("proposal")
    MAKER = _("maker")


Origins = Mapping[str, str]  # by key. A filled line that has none was typed.
BY_RULE = (LineOrigin.STANDARD, LineOrigin.PROPOSAL)  # these are offered again

# Proposals for these are the maker's to overrule. Of a test or a directive, only the figure is.
MAKERS_CHOICE = (
    "face_to_face", "plug_balance", "seat_diameter", "stem_diameter", "actuator_size",
    "actuator_thrust", "actuator_torque", "spring_range", "leak_test", "directives",
)  # fmt: skip
BEFORE_THE_FIGURE = "; "  # in such a line
# What a built-in valve says. Its size, style and characteristic are what the plant is drawn for.
OF_A_BUILT_IN_VALVE = (
    "valve", "flow_direction", "trim", "stages", "rated_kv", "rangeability", "rated_travel",
)  # fmt: skip


def indicative_keys(values: Record, origins: Origins, valve: Valve | None) -> list[str]:
    """A built-in valve's line that is taken as required has the origin "typed", and no text."""
    keys = [
        key for key in MAKERS_CHOICE if key in values and origins.get(key) == LineOrigin.PROPOSAL
    ]
    if BEFORE_THE_FIGURE not in str(values.get("directives")):
        keys = [key for key in keys if key != "directives"]
    if valve and valve.typical and valve.model:
        given = {"valve", "rated_kv", *valve.description}
        figures = {"rangeability": valve.rangeability, "rated_travel": valve.rated_degrees}
        given |= {key for key, figure in figures.items() if figure}
        given -= values.keys() & {"flow_direction", "trim", "rated_travel"}
        if valve.stages > 1:
            given.add("stages")
        keys += [
            key
            for key in OF_A_BUILT_IN_VALVE
            if key in given and origins.get(key) != LineOrigin.TYPED
        ]
    return keys
