"""Reads the fluid's properties: typed if they are, else as looked up."""

from typing import NamedTuple

from sizing.constants import WATER_DENSITY
from sizing.fluid import (
    Fluid,
    Gas,
    Liquid,
    Phase,
    TwoPhase,
    TwoPhaseModel,
    critical_pressure_ratio,
    gas_density,
)
from sizing.keys import KEYS, Origin
from sizing.messages import Amount, Term, Words
from sizing.messages import gettext_noop as _
from sizing.properties.library import SATURATION_SLACK, Found
from sizing.reading.fields import Fields
from sizing.reading.naming import Naming
from sizing.reading.pressures import Pressure, read_absolute
from sizing.units import UNITS, Basis

LIGHTEST_LIQUID = 30.0  # kg/m³: hydrogen at its critical point
LIGHT_GAS = 10.0  # kg/kmol: only hydrogen, helium and their mixtures are lighter
TWO_PHASE_MODELS = {
    word: model
    for model, words in {
        TwoPhaseModel.HOMOGENEOUS: "homogeneous omogeneo",
        TwoPhaseModel.SEPARATED: "separated separato fasiseparate",
    }.items()
    for word in words.split()
}


class FluidAtInlet(NamedTuple):
    phase: Phase | None
    fluid: Fluid | None
    t1: float | None
    substance: Words | None


def read_fluid(fields: Fields, p1: Pressure | None, atmosphere: float) -> FluidAtInlet:
    t1 = fields.si("t1")
    naming = Naming(fields, p1, t1)
    if naming.phase is None or naming.halted:
        return FluidAtInlet(naming.phase, None, t1, None)
    if naming.found and t1 is None:
        t1, fields.origins["t1"] = naming.found.t1, Origin.LOOKED_UP
    reader = _Properties(fields, naming.found, p1, t1, atmosphere)
    fluid: Fluid | None
    if naming.phase is Phase.TWO_PHASE:
        fluid = reader.two_phase()
    else:
        fluid = reader.liquid() if naming.phase is Phase.LIQUID else reader.gas()
    return FluidAtInlet(naming.phase, fluid, t1, naming.substance)


class _Properties:
    def __init__(
        self,
        fields: Fields,
        found: Found | None,
        p1: Pressure | None,
        t1: float | None,
        atmosphere: float,
    ) -> None:
        self.fields, self.found, self.p1, self.t1, self.atmosphere = (
            fields,
            found,
            p1,
            t1,
            atmosphere,
        )
        self.known = found.values if found else {}

    def _looked_up(self, key: str) -> float | None:
        if self.fields.has(key) or key not in self.known:
            return None
        self.fields.origins[key] = Origin.LOOKED_UP
        return self.known[key]

    def _number(self, key: str) -> float | None:
        return self._looked_up(key) or self.fields.number(key)

    def _pressure(self, key: str) -> Pressure | None:
        if self.p1 and (si := self._looked_up(key)):
            return Pressure(si, self.p1.unit.absolute)
        return read_absolute(self.fields, key, self.atmosphere)

    def _viscosity(self, density: float | None) -> float | None:
        typed = self.fields.quantity("viscosity")
        if typed is None or density is None:
            if (
                self.found
                and self.found.phase is not Phase.TWO_PHASE
                and not (self.fields.has("viscosity") or "viscosity" in self.known)
            ):
                template = _(
                    "{label}: none is known for this fluid. Type it if the flow may be viscous."
                )
                self.fields.warn("no_viscosity_model", "viscosity", template)
            return self._looked_up("viscosity")
        si = typed.si * density if typed.unit.basis is Basis.KINEMATIC else typed.si
        return self.fields.checked("viscosity", si, typed.unit)

    def _compare_density(self, key: str, typed: float, expected: float, tolerance: float) -> None:
        if abs(typed / expected - 1) > tolerance:
            quantity = self.fields.quantity(key)
            template = _(
                "{label}: the typed value is used, but the fluid's other data give {density} at "
                "the inlet's pressure and temperature."
            )
            amount = Amount.of(expected, quantity.unit if quantity else UNITS["kg/m3"])
            self.fields.warn("density_disagrees", key, template, density=amount)

    def _liquid_density(self) -> float | None:
        fields = self.fields
        if not fields.has("density") and not fields.has("specific_gravity"):
            if "density" not in self.known:
                fields.fail("missing", "density", _("{label}: enter it, or name the fluid."))
            return self._looked_up("density")
        density, gravity = fields.si("density"), fields.number("specific_gravity")
        if density and gravity and abs(gravity * WATER_DENSITY / density - 1) > 0.02:
            template = _("{label}: it disagrees with “{other}”. Correct one, or clear it.")
            other = Term(KEYS["density"].label)
            fields.fail("inconsistent", "specific_gravity", template, other=other)
        if gravity and not density:
            density, fields.origins["density"] = gravity * WATER_DENSITY, Origin.DERIVED
        if density and density < LIGHTEST_LIQUID:
            template = _(
                "{label}: no liquid is that light. Check the unit, and the state at the inlet."
            )
            fields.fail("out_of_range", "density", template)
        elif density and "density" in self.known:
            self._compare_density("density", density, self.known["density"], 0.1)
        return density

    def liquid(self) -> Liquid | None:
        fields, p1 = self.fields, self.p1
        density = self._liquid_density()
        viscosity = self._viscosity(density)
        vapour, critical = self._pressure("vapour_pressure"), self._pressure("critical_pressure")
        ff = fields.number("ff")
        if vapour and critical and vapour.si > critical.si:
            template = _("{label}: it must be above the vapour pressure, {pv}.")
            pv = Amount.of(vapour.si, critical.unit)
            fields.fail("inconsistent", "critical_pressure", template, pv=pv)
            return None
        if density is None or p1 is None:
            return None
        pc = critical.si if critical else None
        if vapour is None:
            template = _("{label}: not given, so choking and cavitation were not checked.")
            fields.warn("no_vapour_pressure", "vapour_pressure", template)
            return Liquid(density, None, ff or 0.96, viscosity, pc)
        vapour_pressure = self._below_boiling(vapour, p1)
        # With another vapour pressure it is another liquid, which flashes in its own way.
        is_as_named = abs(vapour.si - self.known.get("vapour_pressure", 0)) <= 0.05 * vapour.si
        self._compare_vapour_pressure(vapour, p1)
        if ff is None:
            ff = critical_pressure_ratio(vapour_pressure, pc) if pc else 0.96
            fields.origins["ff"] = Origin.DERIVED if pc else Origin.ASSUMED
            if pc is None:
                template = _(
                    "{label}: not given, so F_F = 0.96 was assumed, which gives the larger valve."
                )
                fields.warn("ff_assumed", "critical_pressure", template)
        return Liquid(
            density,
            vapour_pressure,
            min(ff, 1 - 1e-9),
            viscosity,
            pc,
            self.known.get("speed_of_sound"),
            self.found.expansion if self.found and is_as_named else None,
        )

    def _compare_vapour_pressure(self, vapour: Pressure, p1: Pressure) -> None:
        """One copied from a cold case hides flashing. A gap small beside p₁ changes nothing."""
        known = self.known.get("vapour_pressure", vapour.si)
        if abs(known - vapour.si) > max(0.2 * known, 0.02 * p1.si):
            template = _("{label}: the typed value is used, but the named fluid has {pv} here.")
            pv = Amount.of(known, vapour.unit)
            self.fields.warn("vapour_pressure_disagrees", "vapour_pressure", template, pv=pv)

    def _below_boiling(self, vapour: Pressure, p1: Pressure) -> float:
        if vapour.si > p1.si * SATURATION_SLACK:
            template = _(
                "{label}: it is above the inlet pressure, {p1}, so the liquid would boil before "
                "the valve. Check both, and the state at the inlet."
            )
            inlet = Amount.of(p1.si, vapour.unit)
            self.fields.fail("wrong_phase", "vapour_pressure", template, p1=inlet)
        elif vapour.si > p1.si:
            template = _(
                "{label}: just above the inlet pressure, so the liquid is taken as saturated."
            )
            self.fields.warn("saturated_liquid", "vapour_pressure", template)
        return min(vapour.si, p1.si)

    def gas(self, density_key: str = "density") -> Gas | None:
        fields = self.fields
        density = fields.si(density_key)
        molar_mass, z, gamma = map(self._number, ("molar_mass", "z", "gamma"))
        if not fields.has(density_key):
            if molar_mass is None:
                self._ask_for_molar_mass(density_key)
            if self.t1 is None:
                fields.require("t1")
            if z is None:
                z = 1.0
                template = _("{label}: not given, so {value} was assumed.")
                fields.assume("z_assumed", "z", template, value=Amount(z))
        if gamma is None:
            fields.require("gamma")
        if density_key == "density" and fields.has("specific_gravity"):
            template = _("{label}: not used, since it is relative to water and this is a gas.")
            fields.warn("not_used", "specific_gravity", template)
        if self.p1 and self.t1 and molar_mass:
            from_state = gas_density(self.p1.si, self.t1, molar_mass, z or 1.0)
            if density and density > 20 * from_state:
                template = _(
                    "{label}: that is a liquid's. Clear it, or correct the state at the inlet."
                )
                fields.fail("inconsistent", density_key, template)
            elif density:
                self._compare_density(density_key, density, from_state, 0.05 if z else 0.3)
            else:
                by_name = (
                    fields.origins.get("molar_mass") == fields.origins.get("z") == Origin.LOOKED_UP
                )
                fields.origins[density_key] = Origin.LOOKED_UP if by_name else Origin.DERIVED
                density = from_state
        self._doubt_a_light_gas(density_key, None if molar_mass else density, z)
        viscosity = self._viscosity(density) if density_key == "density" else None
        return Gas(density, gamma, viscosity, molar_mass, z) if density and gamma else None

    def _ask_for_molar_mass(self, density_key: str) -> None:
        template = _("{label}: enter it or the gas's density, or name the fluid.")
        if density_key == "density" and self.fields.has("specific_gravity"):
            template = _(
                "{label}: enter it. A specific gravity is read against water; if yours is against"
                " air, multiply it by 28.96 for the molar mass."
            )
        self.fields.fail("missing", "molar_mass", template)

    def _doubt_a_light_gas(self, key: str, density: float | None, z: float | None) -> None:
        if not (self.p1 and self.t1 and density):
            return
        if density < gas_density(self.p1.si, self.t1, LIGHT_GAS, z or 1.0):
            template = _(
                "{label}: only hydrogen or helium is that light at the inlet. If it is a density "
                "at normal or standard conditions, give the molar mass instead."
            )
            self.fields.warn("density_disagrees", key, template)

    def two_phase(self) -> TwoPhase | None:
        fields = self.fields
        fields.require("gas_fraction")
        fraction = fields.number("gas_fraction")
        template = _("{label}: “{text}” is not homogeneous or separated.")
        model = fields.choice("two_phase_model", TWO_PHASE_MODELS, template)
        liquid, gas = self.liquid(), self.gas("gas_density")
        if liquid is None or gas is None or fraction is None:
            return None
        return TwoPhase(liquid, gas, fraction, model or TwoPhaseModel.HOMOGENEOUS)
