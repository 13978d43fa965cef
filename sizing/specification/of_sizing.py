"""The errors, warnings and breaches of a tag's cases as findings, each once for all its cases."""

from collections.abc import Iterator, Sequence

from sizing import doubts
from sizing.breaches import case_in_words, worst_of
from sizing.findings import Finding, Level, figures_of
from sizing.messages import ASSUMPTIONS, Formatter, Message, Param
from sizing.point_checks import PLATE
from sizing.result import Result
from sizing.roles import Role

# Beside the assumptions, the warnings that only explain or qualify another.
NOTES = ASSUMPTIONS | {"high_mach", "noise_understates", "incipient_cavitation", "not_looked_up"}
# The checks of selection say these, with their figures and their level.
_SAID_BY_A_BREACH = frozenset({
    "over_rated", "below_rangeability", "travel_limit", "flashing", "choked", "cavitation",
    "cavitation_advice", "noise", "velocity", "outlet_too_small", "valve_larger_than_pipe",
})  # fmt: skip
_VALVE_KEYS = ("valve", "valve_size", "rated_kv", "rated_cv", "stages", "plate_kv")
_PLATE_KEYS = ("plate_kv", "plate_holes", "pipe_out")


def _basis(results: Sequence[Result], cases: Sequence[int]) -> dict[str, str]:
    """The duty of those cases, in any order: what a finding of sizing rests on."""
    duties = (
        figures_of(
            3, flow=each.mass_flow, p1=each.p1, dp=each.dp, t1=each.properties.get("t1"), kv=each.kv
        )
        for each in (results[position] for position in cases)
    )
    return {"cases": "; ".join(sorted(" ".join(duty.values()) for duty in duties))}


def _names(results: Sequence[Result], cases: Sequence[int]) -> tuple[Param, ...]:
    """None if it is about all the cases that have a flow."""
    flowing = [position for position, each in enumerate(results) if each.role != Role.CLOSED]
    if list(cases) == flowing:
        return ()
    return tuple(case_in_words(results[position].case, position) for position in cases)


def _grouped(per_case: Sequence[Sequence[Message]]) -> list[tuple[Message, list[int]]]:
    """Each message once, with the positions of the cases that have it."""
    groups: list[tuple[Message, list[int]]] = []
    for position, messages in enumerate(per_case):
        for said in messages:
            cases = next((cases for other, cases in groups if other == said), None)
            if cases is None:
                groups.append((said, [position]))
            elif position not in cases:
                cases.append(position)
    return groups


def _of_breaches(results: Sequence[Result]) -> Iterator[Finding]:
    for worst in worst_of(result.breaches for result in results):
        breach = worst.breach
        yield Finding(
            breach.code,
            breach.level_on_a_tag or breach.level,
            _PLATE_KEYS if breach.about == PLATE else _VALVE_KEYS,
            breach.sentences,
            {"check": breach.about, **_basis(results, worst.all_cases)},
            _names(results, worst.cases),
        )


def sizing_findings(results: Sequence[Result]) -> Iterator[Finding]:
    """An error is a stop that cannot be accepted, and an assumption a note."""

    def of_message(said: Message, cases: list[int], level: Level) -> Finding:
        keys = (said.key,) if said.key else _VALVE_KEYS
        basis, names = _basis(results, cases), _names(results, cases)
        return Finding(said.code, level, keys, (said,), basis, names, is_error=level is Level.STOP)

    for problem, cases in _grouped([result.problems for result in results]):
        yield of_message(problem, cases, Level.STOP)
    yield from _of_breaches(results)
    for warning, cases in _grouped([result.warnings for result in results]):
        if warning.code == doubts.CODE:
            # A confirmation is of what was said of the cell, whatever else changes.
            basis = {"doubt": Formatter().say(warning)}
            keys, names = (warning.key or "tag",), _names(results, cases)
            yield Finding(warning.code, Level.CAUTION, keys, (warning,), basis, names)
        elif warning.code not in _SAID_BY_A_BREACH:
            yield of_message(warning, cases, Level.NOTE if warning.code in NOTES else Level.CAUTION)
