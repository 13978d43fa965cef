"""The kind of a valve's body and trim, from the words that describe it."""

from enum import IntEnum
from functools import lru_cache

from sizing.mechanical.reading.phrases import Vocabulary
from sizing.mechanical.reading.valve_words import CAGE_WORDS, MULTISTAGE_WORDS, Body, read_style
from sizing.valve import Valve

LEAST_DRILLED_HOLES = 12  # a cage with fewer openings has ports
_DRILLED_WORDS = Vocabulary(
    {
        True: "drilled; hole; holes; perforated; multihole; slotted; labyrinth; low noise; "
        "anti cavitation; anticavitation; fori; forata; forato; labirinto; anticavitazione; "
        "silenziata"
    }
)


class Trim(IntEnum):
    """The plainest first. A rotary valve's counts as a plug."""

    PLUG = 0
    PORTED_CAGE = 1
    DRILLED_CAGE = 2
    MULTISTAGE = 3

    @property
    def has_small_passages(self) -> bool:
        """So that it can clog."""
        return self >= Trim.DRILLED_CAGE


@lru_cache(maxsize=1024)
def style_in(words: str) -> Body | None:
    """The style that words such as "Globe valve" name; None if they name none."""
    return read_style(words)


def style_of(valve: Valve) -> Body | None:
    """None if nothing says."""
    return style_in(valve.description.get("body_type") or valve.typed_body)


@lru_cache(maxsize=1024)
def _trim_in(words: str) -> Trim:
    if MULTISTAGE_WORDS.some(words):
        return Trim.MULTISTAGE
    if _DRILLED_WORDS.some(words):
        return Trim.DRILLED_CAGE
    return Trim.PORTED_CAGE if CAGE_WORDS.some(words) else Trim.PLUG


def trim_of(valve: Valve) -> Trim:
    """By its stages, its holes, or else its words."""
    if valve.stages > 1:
        return Trim.MULTISTAGE
    if valve.holes and valve.holes >= LEAST_DRILLED_HOLES:
        return Trim.DRILLED_CAGE
    return _trim_in(valve.description.get("trim") or valve.typed_trim)


def plainness(valve: Valve) -> tuple[Trim, int]:
    """Its kind of trim and its stages: the lower, the plainer."""
    return trim_of(valve), valve.stages
