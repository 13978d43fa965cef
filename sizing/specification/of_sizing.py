"""The errors and warnings of a tag's cases as findings, each once for the cases that have it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sizing.findings import Finding, Level, figures_of, sentence
from sizing.limits import Limits
from sizing.messages import ASSUMPTIONS, Amount, Message, Param, Term
from sizing.messages import gettext_noop as _
from sizing.result import Result

# Beyond these a valve cannot work. They are our own choice.
MOST_LIQUID_VELOCITY = 20.0  # m/s
MOST_FLASHING_VELOCITY = 200.0  # m/s
MOST_MACH = 0.7
MOST_NOISE = 110.0  # dB(A), where piping suffers
MOST_CAVITATING_DROP = 20e5  # Pa, across a single stage

# Beside the assumptions, the warnings that only explain or qualify another.
NOTES = ASSUMPTIONS | {"high_mach", "noise_understates", "incipient_cavitation", "not_looked_up"}
# The checks that selection makes too go by its codes.
_SELECTION_CODES = {
    "over_rated": "travel",
    "below_rangeability": "travel",
    "travel_limit": "travel",
    "valve_larger_than_pipe": "body",
    "choked": "cavitation",
    "outlet_too_small": "velocity",
}
_VALVE_KEYS = ("valve", "valve_size", "rated_kv", "rated_cv")
_CASE_NAMES = {"min": _("minimum"), "normal": _("normal"), "max": _("maximum")}


class _Remark(NamedTuple):
    """What one case has to say."""

    code: str
    level: Level
    key: str | None
    sentences: tuple[Message, ...]
    is_error: bool = False


def _too_fast(result: Result, limits: Limits) -> Message | None:
    """The sentence for an outlet that is beyond working, unless the project allows as much."""
    if result.mach is not None:
        if result.mach <= max(MOST_MACH, limits.mach):
            return None
        template = _(
            "The outlet is at Mach {value}, and no valve should pass {most}. Choose a larger body."
        )
        return sentence(template, value=Amount(result.mach, figures=2), most=Amount(MOST_MACH))
    most = max(MOST_LIQUID_VELOCITY, limits.liquid_velocity)
    if result.phase != "liquid" or result.has_warning("flashing"):
        most = max(MOST_FLASHING_VELOCITY, limits.flashing_velocity)
    if result.velocity is None or result.velocity <= most:
        return None
    template = _(
        "The outlet velocity is {value}, and above {most} the body erodes. Choose a larger one."
    )
    return sentence(template, value=Amount(result.velocity, "m/s", 3), most=Amount(most, "m/s"))


def _cavitation(warning: Message, result: Result, *, is_multistage: bool) -> _Remark:
    advice = tuple(each for each in result.warnings if each.code == "cavitation_advice")
    if is_multistage or result.dp is None or result.dp <= MOST_CAVITATING_DROP:
        return _Remark("cavitation", Level.CAUTION, None, (warning, *advice))
    template = _("With {dp} across one stage, no material stands that for long.")
    too_much = sentence(template, dp=Amount(result.dp / 1e5, "bar", 3))
    cure = sentence(_("Use a multistage trim, or take part of the drop elsewhere."))
    return _Remark("cavitation", Level.STOP, None, (warning, too_much, cure))


def _of_warning(
    warning: Message, result: Result, limits: Limits, *, is_multistage: bool
) -> _Remark:
    code = _SELECTION_CODES.get(warning.code, warning.code)
    if code == "cavitation":
        return _cavitation(warning, result, is_multistage=is_multistage)
    if warning.code == "incipient_cavitation" and limits.cavitation == "incipient":
        return _Remark("cavitation", Level.CAUTION, None, (warning,))
    if warning.code in ("over_rated", "outlet_too_small"):
        return _Remark(code, Level.STOP, None, (warning,))
    if code == "velocity" and (too_fast := _too_fast(result, limits)):
        return _Remark(code, Level.STOP, None, (too_fast,))
    return _Remark(code, Level.NOTE if code in NOTES else Level.CAUTION, warning.key, (warning,))


def _remarks(result: Result, limits: Limits, *, is_multistage: bool) -> Iterator[_Remark]:
    for problem in result.problems:
        yield _Remark(problem.code, Level.STOP, problem.key, (problem,), is_error=True)
    said_otherwise = {"cavitation_advice"}
    if result.has_warning("outlet_too_small"):
        said_otherwise.add("velocity")
    if result.noise_dba is not None and result.noise_dba > MOST_NOISE:
        said_otherwise.add("noise")
        template = _(
            "The sound level is {value}, and above {most} piping cracks. Use a low-noise trim."
        )
        loud = sentence(
            template, value=Amount(result.noise_dba, "dB(A)", 3), most=Amount(MOST_NOISE, "dB(A)")
        )
        yield _Remark("noise", Level.STOP, None, (loud,))
    for warning in result.warnings:
        if warning.code not in said_otherwise:
            yield _of_warning(warning, result, limits, is_multistage=is_multistage)


def _case_name(result: Result, position: int) -> Param:
    if result.case in _CASE_NAMES:
        return Term(_CASE_NAMES[result.case])
    return result.case or f"#{position + 1}"


def _basis(results: Sequence[Result]) -> dict[str, str]:
    """The duty of those cases, in any order: what a warning of sizing rests on."""
    duties = (
        figures_of(
            3, flow=each.mass_flow, p1=each.p1, dp=each.dp, t1=each.properties.get("t1"), kv=each.kv
        )
        for each in results
    )
    return {"cases": "; ".join(sorted(" ".join(duty.values()) for duty in duties))}


def sizing_findings(
    results: Sequence[Result], limits: Limits, *, is_multistage: bool
) -> list[Finding]:
    """An error is a stop that cannot be accepted, and an assumption a note."""
    groups: list[tuple[_Remark, list[int]]] = []
    for position, result in enumerate(results):
        for remark in _remarks(result, limits, is_multistage=is_multistage):
            cases = next((cases for other, cases in groups if other == remark), None)
            if cases is None:
                groups.append((remark, [position]))
            elif position not in cases:
                cases.append(position)
    findings = []
    for remark, cases in groups:
        keys = (remark.key,) if remark.key else _VALVE_KEYS
        basis = _basis([results[position] for position in cases])
        found = Finding(
            remark.code, remark.level, keys, remark.sentences, basis, is_error=remark.is_error
        )
        if len(cases) < len(results):
            found = replace(found, cases=tuple(_case_name(results[each], each) for each in cases))
        findings.append(found)
    return findings
