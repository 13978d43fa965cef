"""What selection would say of the valve that a tag has, beyond the breaches of its cases."""

from collections.abc import Iterator

from sizing.duty import Duty
from sizing.findings import Finding, figures_of
from sizing.limits import Limits
from sizing.selection import Candidate
from sizing.valve import Valve

_OF_THE_RATING = ("valve", "valve_size", "rated_kv", "rated_cv", "characteristic")
_OF_THE_SIZE = ("valve_size", "valve", "pipe_in", "pipe_out")
_OF_THE_PORTS = ("circuit_type", "valve", "body_type")


def selection_findings(duty: Duty, valve: Valve, limits: Limits) -> Iterator[Finding]:
    """The valve is there already, so what would rule a candidate out is mostly a caution."""
    candidate = Candidate(duty, valve, limits)
    basis = figures_of(3, kv=max(candidate.needed or [], default=None), rated_kv=valve.rated_kv)
    for found in (*candidate.of_the_body, *candidate.of_its_rating, *candidate.of_control):
        breach = found.breach
        if breach.code == "over_max_kv":
            continue  # the mechanical checks have it, even before there is a valve
        keys: tuple[str, ...] = _OF_THE_RATING
        if breach.code == "body":
            keys = _OF_THE_PORTS if breach.about == "ports" else _OF_THE_SIZE
        level = breach.level_on_a_tag or breach.level
        yield Finding(breach.code, level, keys, breach.sentences, {"check": breach.about, **basis})
