"""A circuit from the operating points, or from one loss figure."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, linear_regression
from typing import Protocol

from sizing.case import Case
from sizing.messages import CaseError, message
from sizing.messages import gettext_noop as _

ROUNDING = 0.02  # of Δp: a list's 2.01 bar beside 2 bar is no falling outlet pressure


class Circuit(Protocol):
    @property
    def source(self) -> str: ...

    def pressures(self, mass_flow: float) -> tuple[float, float]:
        """p₁ and p₂ at the valve. Their difference never rises with the flow."""
        ...


@dataclass(frozen=True, slots=True)
class Parabolas:
    """p₁ = a − b w² and p₂ = c + d w²."""

    a: float
    b: float
    c: float
    d: float
    source: str

    def pressures(self, mass_flow: float) -> tuple[float, float]:
        squared = mass_flow * mass_flow
        return self.a - self.b * squared, self.c + self.d * squared


def _from_loss(cases: Sequence[Case]) -> Parabolas | None:
    known = [case for case in cases if case.line_loss is not None]
    if not known:
        return None
    case = max(known, key=lambda case: case.mass_flow or 0)
    assert case.mass_flow and case.dp and case.line_loss is not None  # noqa: PT018
    # With the whole loss put downstream, p₂ may come out below zero near shut-off.
    outlet = case.p1 - case.dp - case.line_loss
    return Parabolas(case.p1, 0.0, outlet, case.line_loss / case.mass_flow**2, _("one loss figure"))


def _fitted(cases: Sequence[Case]) -> Parabolas | None:
    squares = [(case.mass_flow or 0) ** 2 for case in cases]
    inlets, outlets = [case.p1 for case in cases], [case.p1 - (case.dp or 0) for case in cases]
    noise = 1e-9 * max(inlets)
    if max(squares) < 1.02 * min(squares) or all(
        max(p) - min(p) < noise for p in (inlets, outlets)
    ):
        return None
    fall, a = linear_regression(squares, inlets)
    d, c = linear_regression(squares, outlets)
    rounding = ROUNDING * min(case.dp or 0 for case in cases)
    if max(fall, -d) * (max(squares) - min(squares)) > rounding:
        template = _(
            "The operating points fit no physical circuit: with more flow, the inlet pressure "
            "cannot rise, nor the outlet pressure fall. Give a line loss, or build the line."
        )
        raise CaseError(message("no_circuit", None, template))
    if fall > 0:
        a, fall = fmean(inlets), 0.0
    if d < 0:
        c, d = fmean(outlets), 0.0
    return Parabolas(a, -fall, c, d, _("the operating points")) if fall or d else None


def circuit_of(cases: Sequence[Case]) -> Circuit | None:
    """None if the cases do not tell. Raises `CaseError` if they tell of no real circuit."""
    try:
        return _fitted(cases) or _from_loss(cases)
    except CaseError:
        if from_loss := _from_loss(cases):
            return from_loss
        raise
