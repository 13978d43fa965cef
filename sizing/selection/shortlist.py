"""The valves to show for a duty: of the preferred style, or else of the others."""

from collections.abc import Sequence
from functools import cached_property

from sizing.duty import Duty
from sizing.kinds import style_of
from sizing.limits import Limits
from sizing.mechanical.reading.valve_words import Body
from sizing.messages import Message, Term, message
from sizing.messages import gettext_noop as _
from sizing.selection.candidate import Candidate
from sizing.selection.ranking import best_of, candidates_of, first_of, nearest_of
from sizing.valve import Valve


def preferred_styles(duty: Duty, style: Body) -> tuple[Body, ...]:
    """Those that count as `style` in this duty."""
    if duty.is_three_way:
        return (Body.THREE_WAY,)
    if style is Body.GLOBE and duty.flashes:
        return (Body.GLOBE, Body.ANGLE)
    return (style,)


class Shortlist:
    """With no `preferred` style, all the valves count alike.

    A valve of unknown style counts as preferred. A maker's of another style comes later, but is
    never left out: only the built-in ones are, and only while a preferred valve is acceptable.
    """

    def __init__(
        self, duty: Duty, valves: Sequence[Valve], limits: Limits, preferred: Body | None = None
    ) -> None:
        self.duty = duty
        self.styles = preferred_styles(duty, preferred) if preferred else ()
        self._preferred: list[Candidate] = []
        self._others: list[Candidate] = []
        for each in candidates_of(duty, valves, limits):
            is_preferred = not self.styles or style_of(each.valve) in (None, *self.styles)
            (self._preferred if is_preferred else self._others).append(each)

    @cached_property
    def goes_on(self) -> bool:
        """No valve of the preferred style is acceptable, so the others are tried."""
        return bool(self._others) and not any(each.acceptable for each in self._preferred)

    @cached_property
    def _others_tried(self) -> list[Candidate]:
        return [each for each in self._others if self.goes_on or not each.valve.typical]

    @property
    def valves(self) -> list[Valve]:
        """Those that are tried."""
        return [each.valve for each in (*self._preferred, *self._others_tried)]

    @cached_property
    def acceptable(self) -> list[Candidate]:
        """Best first."""
        return best_of(self._preferred) + best_of(self._others_tried)

    def first(self) -> Candidate | None:
        """The best acceptable one, found sooner than all of them."""
        return first_of(self._preferred) or first_of(self._others)

    def nearest(self, count: int | None) -> list[Candidate]:
        """So many of the unacceptable ones, or all."""
        return nearest_of([*self._preferred, *self._others_tried], count)

    def top(self, count: int | None) -> list[Candidate]:
        """So many, or all: the acceptable ones, and then the nearest."""
        best = self.acceptable[:count]
        return best + self.nearest(None if count is None else count - len(best))

    def notice(self) -> Message | None:
        """What the preferred style has left out, or that it has failed."""
        if not self._others:
            return None
        style = Term(self.styles[0])
        if self.goes_on:
            template = _("No valve of the style “{style}” is acceptable, so the others were tried.")
            return message("other_styles", None, template, style=style)
        left_out = len(self._others) - len(self._others_tried)
        if not left_out:
            return None
        template = _(
            "The style “{style}” is preferred. Built-in valves of others left out: {count}."
        )
        return message("left_out", None, template, style=style, count=str(left_out))
