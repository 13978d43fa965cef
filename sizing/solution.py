"""A case solved: the operating point, and what follows from it."""

from dataclasses import dataclass, replace

from sizing import cavitation, refusals
from sizing.assumed_body import with_body_if_viscous
from sizing.capacity import Capacity
from sizing.case import Case
from sizing.fluid import Liquid, TwoPhase, TwoPhaseModel
from sizing.messages import CaseError
from sizing.outlet import Outlet, outlet_of
from sizing.solve import drop_for, flow_through, required_kv


@dataclass(slots=True)
class Solution:
    """A case with its Kv, its flow and its drop all known."""

    case: Case
    at: Capacity  # the operating point
    mass_flow: float  # kg/s
    cavitation: cavitation.Cavitation | None  # for a liquid of known vapour pressure
    outlet: Outlet

    @property
    def travel(self) -> float | None:
        """The travel from 0 to 1; None without a curve, or above the rated Kv."""
        return self.case.valve.travel_at(self.at.kv)

    def wide_open_flow(self) -> float | None:
        """The flow in kg/s at the rated Kv and the same two pressures, as a relief study asks."""
        rated = self.case.valve.rated_kv
        if rated is None:
            return None
        case = self.case
        if case.valve.size is None:  # the body that suits this opening may not hold the rated Kv
            wide_open = replace(case, kv=rated, mass_flow=None, dp=self.at.dp, assumed_size=None)
            case = with_body_if_viscous(wide_open)
        installation = case.installation
        if rated > installation.fittings.kv_limit:
            return None
        return flow_through(installation, rated, self.at.dp).mass_flow

    def kv_by_model(self) -> dict[str, float | None]:
        """For two phases: the Kv in m³/h that each model needs for this flow and drop.

        See docs/method.md, "Two phases at the inlet".
        """
        fluid = self.case.fluid
        if not isinstance(fluid, TwoPhase):
            return {}
        needed = {}
        for model in TwoPhaseModel:
            installation = self.case.installation._replace(fluid=replace(fluid, model=model))
            at = required_kv(installation, self.mass_flow, self.at.dp)
            needed[model.value] = at.kv if at else None
        return needed


def operating_point(case: Case, steps: list[Capacity] | None = None) -> Capacity:
    """Solves the case for whichever it lacks: Kv in m³/h, flow in kg/s or drop in Pa.

    Raises `CaseError` if there is no answer. `steps` collects the trials of a search for Kv. See
    docs/method.md, "The search".
    """
    installation = case.installation
    if case.kv is None:
        at = required_kv(installation, case.known_mass_flow, case.known_dp, steps)
        if at is None:
            raise CaseError(refusals.too_small(case, case.known_mass_flow, case.known_dp))
        return at
    if case.kv > installation.fittings.kv_limit:
        raise CaseError(refusals.beyond_the_body(case))
    if case.dp is not None:
        return flow_through(installation, case.kv, case.dp)
    at = drop_for(installation, case.kv, case.known_mass_flow)
    if at is None:
        raise CaseError(refusals.unreachable(case, case.kv))
    return at


def solution_at(case: Case, at: Capacity) -> Solution:
    """The case at that operating point, with its cavitation and its outlet worked out."""
    mass_flow = at.mass_flow if case.mass_flow is None else case.mass_flow
    fluid = case.fluid
    level = None
    if isinstance(fluid, Liquid) and fluid.vapour_pressure is not None:
        level = cavitation.assess(case.valve, at, case.p1, fluid.vapour_pressure)
    return Solution(case, at, mass_flow, level, outlet_of(case, at, mass_flow))
