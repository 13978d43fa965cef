"""What selection would say of the valve that a tag has, beyond the warnings of its cases."""

from collections.abc import Iterator

from sizing.duty import Duty
from sizing.findings import Finding, Level, figures_of
from sizing.limits import Limits
from sizing.messages import Message
from sizing.selection import Candidate
from sizing.valve import Valve

_KEYS = ("valve", "valve_size", "rated_kv", "rated_cv", "characteristic")


def _finding(said: Message, level: Level, keys: tuple[str, ...], candidate: Candidate) -> Finding:
    needed = (at.kv for at in candidate.openings if at)
    basis = figures_of(3, kv=max(needed, default=None), rated_kv=candidate.valve.rated_kv)
    return Finding(said.code, level, keys, (said,), basis)


def selection_findings(duty: Duty, valve: Valve, limits: Limits) -> Iterator[Finding]:
    """The valve is there already, so what would rule a candidate out is only a caution."""
    candidate = Candidate(duty, valve, limits)
    pipes = [pipe for case in duty.cases for pipe in (case.pipe_in, case.pipe_out) if pipe]
    # Sizing has warned of a body that is larger than its pipe.
    is_larger = valve.size and any(valve.size.dn > pipe.dn for pipe in pipes)
    if candidate.body_fault and not is_larger:
        said, _distance = candidate.body_fault
        yield _finding(
            said, Level.CAUTION, ("valve_size", "valve", "pipe_in", "pipe_out"), candidate
        )
    if limits.heating:
        for said, _distance in candidate.authority_faults():
            yield _finding(said, Level.CAUTION, _KEYS, candidate)
        return
    for said in candidate.normal_travel_cautions():
        yield _finding(said, Level.CAUTION, _KEYS, candidate)
    for said in candidate.gain_cautions():
        low, high = candidate.gain_range or (limits.least_gain, limits.most_gain)
        is_only_the_spread = limits.least_gain <= low and high <= limits.most_gain
        yield _finding(said, Level.NOTE if is_only_the_spread else Level.CAUTION, _KEYS, candidate)
