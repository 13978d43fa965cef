"""What the catalogue tells the apps above it, and asks them."""

from typing import NamedTuple

from django.dispatch import Signal

valves_changed = Signal()  # with `valves`: the stored ones that have just been written again
# With `team`, and `specs`: what its stored valves would become, by id. Answer with `AffectedTag`s.
valves_would_change = Signal()


class AffectedTag(NamedTuple):
    pk: int
    valve_id: int
    name: str
    url: str
    loses: str  # the state that it would fall from, to a draft; empty if it keeps its own
