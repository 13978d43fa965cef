"""Gas mixtures and glycol solutions."""

import threading
from dataclasses import dataclass
from itertools import combinations
from math import exp
from typing import Any

from sizing.fluid import Phase, Throttled
from sizing.messages import CaseError, Words, message
from sizing.messages import gettext_noop as _
from sizing.properties.library import (
    LEAST_PRESSURE,
    LIQUID,
    SUPERHEAT_SLACK,
    VAPOUR,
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
from sizing.properties.throttling import temperature_at

# The range in which a gas mixture is looked up.
LEAST_TEMPERATURE = 60.0  # K
MOST_TEMPERATURE = 1200.0  # K
MOST_PRESSURE = 7e7  # Pa
NEAR_CRITICAL = 0.999  # of the critical temperature, from which a component cannot condense
TROUTON = 10.5  # the heat of vaporisation over R T
NEAR_DEW = 0.8  # Σ y p / p_v from which the dew point is worked out
DISTINCT_PHASES = 1.5  # the liquid's density over the vapour's
DILUTE = 1e-6  # mol/m³
LEAST_COVERED = 0.8  # the mole fraction whose viscosity must be known
ABOVE_FREEZING = 1e-6  # K
LEAST_GLYCOL_PRESSURE = 2e5  # Pa, to look it up at: its properties do not depend on pressure
_AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}  # CoolProp cannot mix its "Air"
_guessed_pairs: set[frozenset[str]] = set()
_pairs_lock = threading.Lock()


def _components(mixture: Mixture) -> dict[str, float]:
    """The mole fractions by CoolProp's names, with air taken apart."""
    shares: dict[str, float] = {}
    for fluid, share in mixture.parts:
        parts = _AIR if fluid.coolprop == "Air" else {fluid.coolprop: 1.0}
        for name, part in parts.items():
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
                    one, other = (cp.get_fluid_param_string(name, "CAS") for name in pair)
                    cp.apply_simple_mixing_rule(one, other, "Lorentz-Berthelot")
                    _guessed_pairs.add(frozenset(pair))
        return state_of("HEOS", "&".join(names))


def _dew_share(shares: dict[str, float], p1: float, t1: float) -> float:
    """Σ y p / p_v, by Raoult's law. From about 1 up, something may condense."""
    total = 0.0
    for name, share in shares.items():
        pure = state_of("HEOS", name)
        if t1 >= pure.T_critical() * NEAR_CRITICAL:
            continue
        pure.update(coolprop().QT_INPUTS, VAPOUR, max(t1, pure.Tmin()))
        # Below the triple point, carry the vapour pressure on by Trouton's rule.
        vapour_pressure = pure.p() * exp(-TROUTON * max(0.0, pure.Tmin() / t1 - 1))
        total += share * p1 / vapour_pressure
    return total


def _dew_point(state: Any, p1: float) -> float | None:
    """The dew point in K at `p1` in Pa; None if CoolProp finds none."""
    try:
        state.update(coolprop().PQ_INPUTS, p1, VAPOUR)
        liquid_density = state.saturated_liquid_keyed_output(coolprop().iDmolar)
        vapour_density = state.saturated_vapor_keyed_output(coolprop().iDmolar)
        # At high pressure the search can end with two equal phases, which is no dew point.
        return float(state.T()) if liquid_density > DISTINCT_PHASES * vapour_density else None
    except (ValueError, RuntimeError):
        return None


def _kay_temperature(shares: dict[str, float]) -> float:
    """The mixture's pseudo-critical temperature in K, by Kay's rule: Σ y T_c."""
    return float(sum(share * state_of("HEOS", name).T_critical() for name, share in shares.items()))


def _may_condense(state: Any, shares: dict[str, float], inlet: Inlet, t1: float) -> bool:
    """Whether part of it may be liquid at `t1` in K. Raises `CaseError` if it surely is."""
    dew_share = _dew_share(shares, inlet.p1, t1)
    if dew_share <= NEAR_DEW:
        return False
    dew = _dew_point(state, inlet.p1)
    if dew is None and dew_share > 1:
        # Above its highest dew pressure, a mixture colder than Kay's critical point is liquid.
        kay = _kay_temperature(shares)
        dew = kay if t1 < kay else None
    if dew is not None and t1 < dew - SUPERHEAT_SLACK:
        template = _("State at inlet: at this pressure the mixture is all gas only above {t}.")
        raise CaseError(message("wrong_phase", "phase", template, t=inlet.temperature(dew)))
    return dew is None or t1 < dew


@dataclass(frozen=True, slots=True)
class _MixtureThrottling:
    """It is taken to stay a gas. Whatever condensed would warm it, so this errs toward cold."""

    shares: dict[str, float]
    enthalpy: float  # J/kg
    t1: float  # K

    def to(self, p2: float) -> Throttled | None:
        state = _mixture_state(list(self.shares))
        state.set_mole_fractions(list(self.shares.values()))
        t2 = temperature_at(state, coolprop().iphase_gas, p2, self.enthalpy, self.t1)
        return None if t2 is None else Throttled(t2)


@dataclass(frozen=True, slots=True)
class _GlycolThrottling:
    """A liquid leaves all but as warm as it came, unless it flashes."""

    t1: float  # K
    vapour_pressure: float  # Pa

    def to(self, p2: float) -> Throttled | None:
        return Throttled(self.t1) if p2 > self.vapour_pressure else None


def look_up_mixture(mixture: Mixture, name: Words, inlet: Inlet) -> Found:
    """A gas mixture's molar mass in kg/kmol, Z, γ and viscosity in Pa·s, from CoolProp.

    The phase is imposed: CoolProp's own test of it takes a fifth of a second or more.
    See docs/method.md, "Fluids by name".
    """
    cp = coolprop()
    shares = _components(mixture)
    t1 = check_temperature(inlet, name, LEAST_TEMPERATURE, MOST_TEMPERATURE)
    check_pressure(inlet, name, LEAST_PRESSURE, MOST_PRESSURE)
    state = _mixture_state(list(shares))
    state.set_mole_fractions(list(shares.values()))
    found = Found(Phase.GAS, t1)
    if _may_condense(state, shares, inlet, t1):
        template = _("Part of the mixture may condense at the inlet. It is sized as a gas.")
        found.warnings.append(message("may_condense", "phase", template))
    state.specify_phase(cp.iphase_gas)
    try:
        state.update(cp.PT_INPUTS, inlet.p1, t1)
        found.values = gas_values(state, inlet.p1, t1) | _viscosity(shares, t1)
        found.throttling = _MixtureThrottling(shares, state.hmass(), t1)
    finally:
        state.unspecify_phase()
    if any(frozenset(pair) in _guessed_pairs for pair in combinations(shares, 2)):
        template = _("Some of these gases have no measured mixing data, so Z is an estimate.")
        found.warnings.append(message("mixing_estimated", "z", template))
    return found


def _viscosity(shares: dict[str, float], t1: float) -> dict[str, float]:
    """The viscosity in Pa·s, if enough of the gases have one. Only Re_v uses it.

    Herning and Zipperer's mean of the dilute gases: μ = Σ y μ √M / Σ y √M.
    """
    total = 0.0
    weights = 0.0
    covered = 0.0
    for name, share in shares.items():
        pure = state_of("HEOS", name)
        pure.update(coolprop().DmolarT_INPUTS, DILUTE, max(t1, pure.Tmin()))
        known = optional(viscosity=pure.viscosity)
        if known:
            weight = share * pure.molar_mass() ** 0.5
            total += weight * known["viscosity"]
            weights += weight
            covered += share
    return {"viscosity": total / weights} if covered >= LEAST_COVERED else {}


def look_up_glycol(glycol: Glycol, name: Words, inlet: Inlet) -> Found:
    """A glycol solution's density in kg/m³ and viscosity in Pa·s, with water's p_v and p_c in Pa.

    See docs/method.md, "Fluids by name".
    """
    cp = coolprop()
    # CoolProp's tables AEG and APG go by volume, MEG and MPG by mass.
    basis = "A" if glycol.by_volume else "M"
    kind = "PG" if glycol.propylene else "EG"
    state = state_of("INCOMP", basis + kind)
    if glycol.by_volume:
        state.set_volu_fractions([glycol.fraction])
    else:
        state.set_mass_fractions([glycol.fraction])
    freezing = max(state.keyed_output(cp.iT_freeze), state.Tmin())
    t1 = check_temperature(inlet, name, freezing + ABOVE_FREEZING, state.Tmax())
    state.update(cp.PT_INPUTS, max(inlet.p1, LEAST_GLYCOL_PRESSURE), t1)
    values = {
        "density": state.rhomass(),
        "viscosity": state.viscosity(),
        "heat_capacity": state.cpmass(),
    }
    water = state_of("HEOS", "Water")
    water.update(cp.QT_INPUTS, LIQUID, max(t1, water.Tmin()))
    values |= {"vapour_pressure": water.p(), "critical_pressure": water.p_critical()}
    template = _(
        "The vapour and critical pressures are taken as water's, which errs on the safe side."
    )
    note = message("glycol_as_water", "vapour_pressure", template)
    return Found(Phase.LIQUID, t1, values, [note], throttling=_GlycolThrottling(t1, water.p()))
