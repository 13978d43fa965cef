"""Reads the phase and the properties of the fluid."""

from sizing.constants import WATER_DENSITY
from sizing.fluid import Fluid, Gas, Liquid, Phase, critical_pressure_ratio, gas_density
from sizing.keys import KEYS
from sizing.messages import Amount, Term
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields, fold
from sizing.reading.pressures import Pressure, read_absolute
from sizing.units import UNITS, Basis

SATURATION_SLACK = 1.02  # lists round their figures, so p_v may come out a little above p₁
LIGHTEST_USUAL_LIQUID = 400.0  # kg/m³

PHASES = {
    fold(word): phase
    for phase, words in {
        Phase.LIQUID: "liquid, liquido, liquida, liq, l",
        Phase.GAS: "gas, vapour, vapor, vapore, steam, gas or vapour, gas o vapore, gassoso, g, v",
    }.items()
    for word in words.split(",")
}


def read_phase(fields: Fields) -> Phase | None:
    if fields.has("phase"):
        return fields.choice("phase", PHASES, _("{label}: “{text}” is not liquid or gas."))
    liquid = any(map(fields.has, ("vapour_pressure", "ff")))
    gas = any(map(fields.has, ("gamma", "z")))
    if not liquid and not gas:
        liquid = fields.has("specific_gravity") or (
            (Fields(fields.record).si("density") or 0) >= LIGHTEST_USUAL_LIQUID
        )
        gas = not liquid and fields.has("molar_mass")
    if liquid == gas:
        fields.fail("missing", "phase", _("{label}: say whether the fluid is a liquid or a gas."))
        return None
    phase = Phase.LIQUID if liquid else Phase.GAS
    template = _("{label}: not given, so it was taken as {phase}, from the properties typed.")
    fields.warn("phase_inferred", "phase", template, phase=Term(phase.value))
    return phase


def read_fluid(
    fields: Fields, phase: Phase, p1: Pressure | None, t1: float | None, atmosphere: float
) -> Fluid | None:
    if phase is Phase.LIQUID:
        return _liquid(fields, p1, atmosphere)
    return _gas(fields, p1, t1)


def _viscosity(fields: Fields, density: float | None) -> float | None:
    typed = fields.quantity("viscosity")
    if typed is None or density is None:
        return None
    si = typed.si * density if typed.unit.basis is Basis.KINEMATIC else typed.si
    return fields.checked("viscosity", si, typed.unit)


def _liquid_density(fields: Fields) -> float | None:
    if not fields.has("density") and not fields.has("specific_gravity"):
        fields.fail("missing", "density", _("{label}: enter it, or the specific gravity."))
    density, gravity = fields.si("density"), fields.number("specific_gravity")
    if density and gravity and abs(gravity * WATER_DENSITY / density - 1) > 0.02:
        template = _("{label}: it disagrees with “{other}”. Correct one, or clear it.")
        fields.fail("inconsistent", "specific_gravity", template, other=Term(KEYS["density"].label))
    return density or (gravity and gravity * WATER_DENSITY)


def _liquid(fields: Fields, p1: Pressure | None, atmosphere: float) -> Liquid | None:
    density = _liquid_density(fields)
    viscosity = _viscosity(fields, density)
    vapour = read_absolute(fields, "vapour_pressure", atmosphere)
    critical = read_absolute(fields, "critical_pressure", atmosphere)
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
    vapour_pressure = _below_boiling(fields, vapour, p1)
    if ff is None and pc is None:
        template = _("{label}: not given, so F_F = 0.96 was assumed, which gives the larger valve.")
        fields.warn("ff_assumed", "critical_pressure", template)
    ff = ff or (critical_pressure_ratio(vapour_pressure, pc) if pc else 0.96)
    return Liquid(density, vapour_pressure, min(ff, 1 - 1e-9), viscosity, pc)


def _below_boiling(fields: Fields, vapour: Pressure, p1: Pressure) -> float:
    if vapour.si > p1.si * SATURATION_SLACK:
        template = _(
            "{label}: it is above the inlet pressure, {p1}, so the liquid would boil before "
            "the valve. Check both, and the state at the inlet."
        )
        fields.fail("wrong_phase", "vapour_pressure", template, p1=Amount.of(p1.si, vapour.unit))
    elif vapour.si > p1.si:
        template = _("{label}: just above the inlet pressure, so the liquid is taken as saturated.")
        fields.warn("saturated_liquid", "vapour_pressure", template)
    return min(vapour.si, p1.si)


def _gas(fields: Fields, p1: Pressure | None, t1: float | None) -> Gas | None:
    density = fields.si("density")
    molar_mass, z = fields.number("molar_mass"), fields.number("z")
    if not fields.has("density"):
        if not fields.has("molar_mass"):
            fields.fail("missing", "molar_mass", _("{label}: enter it, or the inlet density."))
        fields.require("t1")
        if not fields.has("z"):
            z = 1.0
            template = _("{label}: not given, so {value} was assumed.")
            fields.warn("z_assumed", "z", template, value=Amount(z))
    fields.require("gamma")
    gamma = fields.number("gamma")
    if p1 and t1 and molar_mass:
        from_state = gas_density(p1.si, t1, molar_mass, z or 1.0)
        if density and abs(density / from_state - 1) > (0.05 if z else 0.3):
            _warn_of_density(fields, from_state)
        density = density or from_state
    viscosity = _viscosity(fields, density)
    return Gas(density, gamma, viscosity, molar_mass, z) if density and gamma else None


def _warn_of_density(fields: Fields, from_state: float) -> None:
    typed = fields.quantity("density")
    template = _(
        "{label}: the typed value is used, but molar mass, pressure and temperature give "
        "{density}. It must be the density at the inlet, not at normal conditions."
    )
    expected = Amount.of(from_state, typed.unit if typed else UNITS["kg/m3"])
    fields.warn("density_disagrees", "density", template, density=expected)
