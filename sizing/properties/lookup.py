"""Looks a named fluid up at the inlet."""

from math import isfinite

from sizing.fluid import Phase
from sizing.messages import CaseError, Term, message
from sizing.messages import gettext_noop as _
from sizing.properties.library import SUPERHEAT_SLACK, Found, Inlet
from sizing.properties.mixtures import look_up_glycol, look_up_mixture
from sizing.properties.names import Glycol, Mixture, Named
from sizing.properties.pure import PureLookup
from sizing.properties.table import WATER


def look_up(
    named: Named,
    phase: Phase | None,
    inlet: Inlet,
    *,
    gas_fraction: float | None = 0.0,
    pv_typed: bool = False,
) -> Found:
    """The fluid's phase and its properties in SI, from CoolProp (docs/method.md, "Fluids by name").

    `gas_fraction`, by mass, counts only for two phases. With `pv_typed`, a liquid may lie above the
    fluid's own boiling point. Raises `CaseError` if the state is out of range, or contradicts
    `phase`.
    """
    try:
        found = _look_up(named, phase, inlet, gas_fraction, pv_typed)
        if all(isfinite(value) and value > 0 for value in found.values.values()):
            return found
    except (ValueError, RuntimeError, ArithmeticError):
        pass  # CoolProp's solver gave up, as it can right at the critical point
    template = _(
        "Fluid: the properties of {name} could not be found at this pressure and temperature. "
        "Type them instead."
    )
    raise CaseError(message("out_of_range", "fluid", template, name=named.words))


def _look_up(
    named: Named, phase: Phase | None, inlet: Inlet, gas_fraction: float | None, pv_typed: bool
) -> Found:
    substance = named.substance
    if isinstance(substance, Mixture | Glycol):
        if phase is not named.phase:
            template = _("State at inlet: this fluid can be looked up only as {phase}.")
            raise CaseError(message("wrong_phase", "phase", template, phase=Term(str(named.phase))))
        if isinstance(substance, Mixture):
            return look_up_mixture(substance, named.words, inlet)
        return look_up_glycol(substance, named.words, inlet)
    return _look_up_pure(named, PureLookup(substance, inlet), phase, gas_fraction, pv_typed)


def _look_up_pure(
    named: Named,
    lookup: PureLookup,
    phase: Phase | None,
    gas_fraction: float | None,
    pv_typed: bool,
) -> Found:
    inlet = lookup.inlet
    if phase is Phase.TWO_PHASE:
        return lookup.boiling(gas_fraction)
    if named.saturated and phase is None:
        template = _("State at inlet: say whether it is the saturated liquid or its vapour.")
        raise CaseError(message("missing", "phase", template))
    is_steam = named.substance is WATER and phase is Phase.GAS and not named.superheated
    if phase and inlet.t1 is None and (named.saturated or is_steam):
        found = lookup.saturated(phase)
        if not named.saturated:
            template = _(
                "Inlet temperature: not given, so the steam is taken as saturated, at {t}."
            )
            saturation = inlet.temperature(found.t1)
            found.warnings.append(message("saturation_assumed", "t1", template, t=saturation))
        return found
    found = lookup.at_inlet(phase, pv_typed=pv_typed)
    if named.saturated:
        boiling = lookup.saturated(found.phase).t1
        if abs(boiling - found.t1) > SUPERHEAT_SLACK:
            template = _("The typed temperature is used, though saturation is at {t}.")
            saturation = inlet.temperature(boiling)
            found.warnings.append(message("not_saturated", "t1", template, t=saturation))
    return found
