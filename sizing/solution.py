"""A case solved: the operating point, and what follows from it."""

from dataclasses import dataclass, replace

from sizing import cavitation, refusals
from sizing.capacity import Capacity
from sizing.case import Case
from sizing.fluid import Liquid, TwoPhase, TwoPhaseModel
from sizing.messages import CaseError
from sizing.outlet import Outlet, outlet_of
from sizing.solve import drop_for, flow_through, required_kv


@dataclass(slots=True)
class Solution:
    case: Case
    at: Capacity
    mass_flow: float
    cavitation: cavitation.Cavitation | None
    outlet: Outlet

    @property
    def travel(self) -> float | None:
        return self.case.valve.travel_at(self.at.kv)

    def wide_open_flow(self) -> float | None:
        """At the same two pressures, as a relief study asks."""
        installation, rated = self.case.installation, self.case.valve.rated_kv
        if rated is None or rated > installation.fittings.kv_limit:
            return None
        return flow_through(installation, rated, self.at.dp).mass_flow

    def kv_by_model(self) -> dict[str, float | None]:
        """For two phases: the Kv that each model needs for this flow and drop."""
        fluid, found = self.case.fluid, {}
        if isinstance(fluid, TwoPhase):
            for model in TwoPhaseModel:
                installation = self.case.installation._replace(fluid=replace(fluid, model=model))
                at = required_kv(installation, self.mass_flow, self.at.dp)
                found[model.value] = at.kv if at else None
        return found


def operating_point(case: Case, steps: list[Capacity] | None = None) -> Capacity:
    """Raises `CaseError` if there is none."""
    installation = case.installation
    if case.kv is None:
        assert case.mass_flow and case.dp  # noqa: PT018
        at = required_kv(installation, case.mass_flow, case.dp, steps)
        if at is None:
            raise CaseError(refusals.too_small(case, case.mass_flow, case.dp))
        return at
    if case.kv > installation.fittings.kv_limit:
        raise CaseError(refusals.beyond_the_body(case))
    if case.dp is not None:
        return flow_through(installation, case.kv, case.dp)
    assert case.mass_flow
    at = drop_for(installation, case.kv, case.mass_flow)
    if at is None:
        raise CaseError(refusals.unreachable(case, case.kv))
    return at


def solution_at(case: Case, at: Capacity) -> Solution:
    mass_flow, fluid = case.mass_flow or at.mass_flow, case.fluid
    level = None
    if isinstance(fluid, Liquid) and fluid.vapour_pressure is not None:
        level = cavitation.assess(case.valve, at, case.p1, fluid.vapour_pressure)
    return Solution(case, at, mass_flow, level, outlet_of(case, at, mass_flow))
