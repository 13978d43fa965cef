"""Gas mixtures and glycol solutions."""

import threading
from itertools import combinations
from math import exp
from typing import Any

from sizing.fluid import Phase
from sizing.messages import CaseError, Words, message
from sizing.messages import gettext_noop as _
from sizing.properties.library import (
    SUPERHEAT_SLACK,
    Found,
    Inlet,
    check_pressure,
    check_temperature,
    coolprop,
    gas_values,
    optional,
    state_of,
)
from sizing.properties.names import Glycol, Mixture

_AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}  # CoolProp cannot mix its "Air"
_guessed_pairs: set[frozenset[str]] = set()
_pairs_lock = threading.Lock()


def _components(mixture: Mixture) -> dict[str, float]:
    shares: dict[str, float] = {}
    for fluid, share in mixture.parts:
        for name, part in (_AIR if fluid.coolprop == "Air" else {fluid.coolprop: 1.0}).items():
            shares[name] = shares.get(name, 0.0) + share * part
    return shares


def _mixture_state(names: list[str]) -> Any:
    """A pair that nobody has measured gets the Lorentz-Berthelot rule."""
    cp = coolprop()
    try:
        return state_of("HEOS", "&".join(names))
    except ValueError:
        with _pairs_lock:
            for pair in combinations(names, 2):
                try:
                    cp.AbstractState("HEOS", "&".join(pair))
                except ValueError:
                    numbers = (cp.get_fluid_param_string(name, "CAS") for name in pair)
                    cp.apply_simple_mixing_rule(*numbers, "Lorentz-Berthelot")
                    _guessed_pairs.add(frozenset(pair))
        return state_of("HEOS", "&".join(names))


def _dew_share(shares: dict[str, float], p1: float, t1: float) -> float:
    """Σ y p / p_v, by Raoult's law. From about 1 up, something may condense."""
    total = 0.0
    for name, share in shares.items():
        pure = state_of("HEOS", name)
        if t1 >= pure.T_critical() * 0.999:
            continue
        pure.update(coolprop().QT_INPUTS, 1, max(t1, pure.Tmin()))
        # Below the triple point, carry the vapour pressure on by Trouton's rule.
        total += share * p1 / (pure.p() * exp(-10.5 * max(0.0, pure.Tmin() / t1 - 1)))
    return total


def _dew_point(state: Any, p1: float) -> float | None:
    try:
        state.update(coolprop().PQ_INPUTS, p1, 1)
        density = coolprop().iDmolar
        liquid, vapour = state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output
        # At high pressure the search can end with two equal phases, which is no dew point.
        return float(state.T()) if liquid(density) > 1.5 * vapour(density) else None
    except (ValueError, RuntimeError):
        return None


def look_up_mixture(mixture: Mixture, name: Words, inlet: Inlet) -> Found:
    """The phase is imposed: CoolProp's own test of it takes a fifth of a second or more."""
    cp, shares = coolprop(), _components(mixture)
    t1 = check_temperature(inlet, name, 60.0, 1200.0)
    check_pressure(inlet, name, 1.0, 7e7)
    state = _mixture_state(list(shares))
    state.set_mole_fractions(list(shares.values()))
    found = Found(Phase.GAS, t1)
    if (dew_share := _dew_share(shares, inlet.p1, t1)) > 0.8:
        dew = _dew_point(state, inlet.p1)
        if dew is None and dew_share > 1:
            # Above its highest dew pressure, a mixture colder than Kay's critical point is liquid.
            kay = sum(share * state_of("HEOS", n).T_critical() for n, share in shares.items())
            dew = kay if t1 < kay else None
        if dew is not None and t1 < dew - SUPERHEAT_SLACK:
            template = _("State at inlet: at this pressure the mixture is all gas only above {t}.")
            raise CaseError(message("wrong_phase", "phase", template, t=inlet.temperature(dew)))
        if dew is None or t1 < dew:
            template = _("Part of the mixture may condense at the inlet. It is sized as a gas.")
            found.warnings.append(message("may_condense", "phase", template))
    state.specify_phase(cp.iphase_gas)
    try:
        state.update(cp.PT_INPUTS, inlet.p1, t1)
        found.values = gas_values(state, inlet.p1, t1) | _viscosity(shares, t1)
    finally:
        state.unspecify_phase()
    if any(frozenset(pair) in _guessed_pairs for pair in combinations(shares, 2)):
        template = _("Some of these gases have no measured mixing data, so Z is an estimate.")
        found.warnings.append(message("mixing_estimated", "z", template))
    return found


def _viscosity(shares: dict[str, float], t1: float) -> dict[str, float]:
    """Herning and Zipperer's mean of the dilute gases. Only Re_v uses it."""
    total = weights = covered = 0.0
    for name, share in shares.items():
        pure = state_of("HEOS", name)
        pure.update(coolprop().DmolarT_INPUTS, 1e-6, max(t1, pure.Tmin()))
        if known := optional(viscosity=pure.viscosity):
            weight = share * pure.molar_mass() ** 0.5
            total, weights = total + weight * known["viscosity"], weights + weight
            covered += share
    return {"viscosity": total / weights} if covered >= 0.8 else {}


def look_up_glycol(glycol: Glycol, name: Words, inlet: Inlet) -> Found:
    cp = coolprop()
    code = ("A" if glycol.by_volume else "M") + ("PG" if glycol.propylene else "EG")
    state = state_of("INCOMP", code)
    if glycol.by_volume:
        state.set_volu_fractions([glycol.fraction])
    else:
        state.set_mass_fractions([glycol.fraction])
    freezing = max(state.keyed_output(cp.iT_freeze), state.Tmin())
    t1 = check_temperature(inlet, name, freezing + 1e-6, state.Tmax())
    state.update(cp.PT_INPUTS, max(inlet.p1, 2e5), t1)
    values = {"density": state.rhomass(), "viscosity": state.viscosity()}
    water = state_of("HEOS", "Water")
    water.update(cp.QT_INPUTS, 0, max(t1, water.Tmin()))
    values |= {"vapour_pressure": water.p(), "critical_pressure": water.p_critical()}
    template = _(
        "The vapour and critical pressures are taken as water's, which errs on the safe side."
    )
    return Found(
        Phase.LIQUID, t1, values, [message("glycol_as_water", "vapour_pressure", template)]
    )
