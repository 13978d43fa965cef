"""A pure fluid's phase and properties at the inlet."""

from dataclasses import dataclass
from typing import Any

from sizing.fluid import Flash, Phase
from sizing.messages import CaseError, Param, Term, Words, message
from sizing.messages import gettext_noop as _
from sizing.properties.library import (
    SATURATION_SLACK,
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
from sizing.properties.table import WATER, PureFluid

LIQUID, VAPOUR = 0, 1  # CoolProp's vapour quality


@dataclass(frozen=True, slots=True)
class Isenthalpic:
    """A throttling valve does no work, so the fluid leaves with the enthalpy it came with."""

    name: str
    enthalpy: float

    def to(self, p2: float) -> Flash | None:
        """None below the triple point, where part of the fluid would freeze."""
        state, inputs = state_of("HEOS", self.name), coolprop().PQ_INPUTS
        if not state.trivial_keyed_output(coolprop().iP_triple) < p2 < state.p_critical():
            return None
        try:
            state.update(inputs, p2, LIQUID)
            h_liquid, v_liquid = state.hmass(), 1 / state.rhomass()
            state.update(inputs, p2, VAPOUR)
            fraction = max(0.0, (self.enthalpy - h_liquid) / (state.hmass() - h_liquid))
            if fraction > 1:
                state.update(coolprop().HmassP_INPUTS, self.enthalpy, p2)
                return Flash(1.0, state.rhomass())
            return Flash(fraction, 1 / (fraction / state.rhomass() + (1 - fraction) * v_liquid))
        except (ValueError, RuntimeError, ZeroDivisionError):
            return None


class PureLookup:
    def __init__(self, fluid: PureFluid, inlet: Inlet) -> None:
        self.fluid, self.inlet, self.name = fluid, inlet, Words(fluid.en, fluid.it)
        self.cp = coolprop()
        self.state: Any = state_of("HEOS", fluid.coolprop)
        self.t_critical: float = self.state.T_critical()
        self.p_critical: float = self.state.p_critical()
        self.p_triple: float = self.state.trivial_keyed_output(self.cp.iP_triple)

    def saturated(self, phase: Phase, gas_fraction: float = 0.0) -> Found:
        """At the inlet pressure, which fixes the temperature."""
        check_pressure(self.inlet, self.name, self.p_triple, self.p_critical * 0.9999)
        t1 = self._saturation_temperature(VAPOUR if phase is Phase.GAS else LIQUID)
        if phase is Phase.GAS:
            return Found(phase, t1, self._gas_values(t1))
        values, enthalpy = self._liquid_values(self.inlet.p1), self.state.hmass()
        if phase is Phase.TWO_PHASE:
            self._saturation_temperature(VAPOUR)
            values |= gas_values(self.state, self.inlet.p1, t1)
            enthalpy += gas_fraction * (self.state.hmass() - enthalpy)
        return Found(phase, t1, values, expansion=Isenthalpic(self.fluid.coolprop, enthalpy))

    def boiling(self, gas_fraction: float) -> Found:
        """Liquid with its own vapour. A typed temperature must be the boiling point."""
        found, t1 = self.saturated(Phase.TWO_PHASE, gas_fraction), self.inlet.t1
        if t1 is not None and abs(t1 - found.t1) > SUPERHEAT_SLACK:
            template = _(
                "State at inlet: at this pressure {name} has two phases only at {t}. "
                "If the gas is another substance, type its density and specific heat ratio."
            )
            raise self._wrong_phase(template, t=self.inlet.temperature(found.t1))
        return found

    def at_inlet(self, phase: Phase | None, *, pv_typed: bool) -> Found:
        """With no `phase`, the one that the state implies."""
        state, p1 = self.state, self.inlet.p1
        t1 = check_temperature(self.inlet, self.name, state.Tmin(), state.Tmax())
        check_pressure(self.inlet, self.name, 1.0, state.pmax())
        self._check_not_frozen(t1)
        if t1 >= self.t_critical:
            return self._above_critical(phase, t1)
        bubble, dew = (self._saturation_pressure(t1, side) for side in (LIQUID, VAPOUR))
        slack = SATURATION_SLACK if self.fluid is WATER else 1.0  # "water" is seldom meant as steam
        chosen = phase or (Phase.LIQUID if bubble <= p1 * slack else Phase.GAS)
        found = self._gas(t1, dew) if chosen is Phase.GAS else self._liquid(t1, bubble, pv_typed)
        if phase is None and (
            abs(bubble / p1 - 1) < 0.1 or (self.fluid is WATER and chosen is Phase.GAS)
        ):
            template = _(
                "The fluid is sized as {phase}, since it boils at {p} at this temperature. "
                "Confirm that by choosing the state at the inlet."
            )
            words: dict[str, Param] = {
                "phase": Term(chosen.value),
                "p": self.inlet.pressure(bubble),
            }
            found.warnings.append(message("phase_doubtful", "phase", template, **words))
        return found

    def _check_not_frozen(self, t1: float) -> None:
        if self.state.has_melting_line():
            melting = optional(
                t=lambda: self.state.melting_line(self.cp.iT, self.cp.iP, self.inlet.p1)
            )
            if melting and self.inlet.p1 > self.p_triple and t1 < melting["t"] - 0.02:
                check_temperature(self.inlet, self.name, melting["t"], self.state.Tmax())

    def _above_critical(self, phase: Phase | None, t1: float) -> Found:
        if phase is Phase.LIQUID:
            template = _(
                "State at inlet: {name} is no liquid above its critical temperature, {t}. "
                "Size it as a gas, or correct the temperature."
            )
            raise self._wrong_phase(template, t=self.inlet.temperature(self.t_critical))
        self.state.update(self.cp.PT_INPUTS, self.inlet.p1, max(t1, self.t_critical + 1e-3))
        found = Found(Phase.GAS, t1, self._gas_values(t1))
        if self.state.rhomass() > self.state.rhomass_critical():
            template = _(
                "The fluid is supercritical and denser than at its critical point. It is sized as "
                "a gas, which is uncertain here: have the maker confirm."
            )
            found.warnings.append(message("dense_phase", None, template))
        return found

    def _gas(self, t1: float, dew: float) -> Found:
        p1 = self.inlet.p1
        if p1 < dew * (1 - 1e-6):
            self._update(self.cp.iphase_gas, t1)
            return Found(Phase.GAS, t1, self._gas_values(t1))
        if p1 >= self.p_critical or t1 < self._saturation_temperature(VAPOUR) - SUPERHEAT_SLACK:
            template = _(
                "State at inlet: here {name} is not a gas. That needs a temperature above {t}, "
                "or a pressure below {p}."
            )
            raise self._contradiction(template, VAPOUR, dew)
        template = _("The gas is at or just below its dew point, {t}, and is taken as saturated.")
        note = message("saturated_vapour", "t1", template, t=self.inlet.temperature(self.state.T()))
        return Found(Phase.GAS, t1, self._gas_values(t1), [note])

    def _liquid(self, t1: float, bubble: float, pv_typed: bool) -> Found:
        if bubble > self.inlet.p1 * SATURATION_SLACK and not pv_typed:
            template = _(
                "State at inlet: here {name} is not a liquid. That needs a temperature below {t}, "
                "or a pressure above {p}."
            )
            raise self._contradiction(template, LIQUID, bubble)
        if self.inlet.p1 > bubble * (1 + 1e-6):
            self._update(self.cp.iphase_liquid, t1)
        else:
            self._saturation_pressure(t1, LIQUID)
        expansion = Isenthalpic(self.fluid.coolprop, self.state.hmass())
        return Found(Phase.LIQUID, t1, self._liquid_values(bubble), expansion=expansion)

    def _contradiction(self, template: str, side: int, pressure: float) -> CaseError:
        p1 = self.inlet.p1
        if p1 >= self.p_critical:
            boundary = self.t_critical
        else:
            boundary = (
                self._saturation_temperature(side) if p1 > self.p_triple else self.state.Tmin()
            )
        return self._wrong_phase(
            template, t=self.inlet.temperature(boundary), p=self.inlet.pressure(pressure)
        )

    def _wrong_phase(self, template: str, **params: Param) -> CaseError:
        return CaseError(message("wrong_phase", "phase", template, name=self.name, **params))

    def _update(self, phase: object, t1: float) -> None:
        """Next to saturation CoolProp fails unless it is told the phase."""
        self.state.specify_phase(phase)
        try:
            self.state.update(self.cp.PT_INPUTS, self.inlet.p1, t1)
        except ValueError:  # and next to the critical point it can fail for being told
            self.state.unspecify_phase()
            self.state.update(self.cp.PT_INPUTS, self.inlet.p1, t1)
        finally:
            self.state.unspecify_phase()

    def _saturation_pressure(self, t1: float, side: int) -> float:
        self.state.update(self.cp.QT_INPUTS, side, t1)
        return float(self.state.p())

    def _saturation_temperature(self, side: int) -> float:
        self.state.update(self.cp.PQ_INPUTS, self.inlet.p1, side)
        return float(self.state.T())

    def _gas_values(self, t1: float) -> dict[str, float]:
        return gas_values(self.state, self.inlet.p1, t1) | optional(viscosity=self.state.viscosity)

    def _liquid_values(self, vapour_pressure: float) -> dict[str, float]:
        return {
            "density": self.state.rhomass(),
            "vapour_pressure": min(vapour_pressure, self.p_critical),
            "critical_pressure": self.p_critical,
        } | optional(viscosity=self.state.viscosity, speed_of_sound=self.state.speed_sound)
