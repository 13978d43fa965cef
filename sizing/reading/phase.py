"""Which phase a record states, and whether its typed properties suffice."""

from sizing.fluid import Phase
from sizing.keys import Record
from sizing.messages import gettext_noop as _
from sizing.reading.evidence import Evidence
from sizing.reading.fields import Fields
from sizing.units import Basis
from sizing.words import fold

PHASES = {
    fold(word): phase
    for phase, words in {
        Phase.LIQUID: "liquid, liquido, liquida, liq, l",
        Phase.GAS: (
            "gas, vapour, vapor, vapore, steam, gas or vapour, gas o vapore, gas/vapour, "
            "gas/vapor, gas/vapore, gassoso, gassosa, vap, g, v"
        ),
        Phase.TWO_PHASE: "two-phase, 2-phase, bifase, bifasico, mixed, misto",
    }.items()
    for word in words.split(",")
}


def stated_phase(fields: Fields) -> Phase | None:
    """The phase that the record states, in words or by a gas fraction; None if it does not."""
    phase = fields.choice("phase", PHASES, _("{label}: “{text}” is not liquid, gas or two-phase."))
    if not fields.has("gas_fraction") or phase is Phase.TWO_PHASE:
        return phase
    fraction = fields.number("gas_fraction")
    if fraction is None:
        return phase
    if fraction == 0:
        return phase or Phase.LIQUID
    if fraction == 1:
        return phase or Phase.GAS
    if phase:
        template = _("{label}: not used, since the state at the inlet is not two-phase.")
        fields.warn("not_used", "gas_fraction", template)
    return phase or Phase.TWO_PHASE


def is_gas(record: Record) -> bool:
    """Whether the record states or hints at a gas. True when in doubt."""
    fields = Fields(record)
    return (stated_phase(fields) or Evidence(record).phase) in (Phase.GAS, None)


def lacks_needed(fields: Fields, phase: Phase) -> bool:
    """A property without which nothing can be sized is not typed."""
    has = fields.has
    liquid = has("density") or has("specific_gravity")
    if phase is Phase.LIQUID:
        return not liquid
    if phase is Phase.TWO_PHASE:
        return not (liquid and has("gamma") and (has("gas_density") or has("molar_mass")))
    flow = Fields(fields.record).quantity("flow")
    by_density = has("density") and not (flow and flow.unit.basis is Basis.MOLAR)
    return not (has("gamma") and (has("molar_mass") or by_density))


def lacks_any(fields: Fields, phase: Phase) -> bool:
    """There is something to look up. If not, CoolProp is not even loaded."""
    has = fields.has
    if phase is Phase.GAS:
        useful = has("viscosity") and (has("density") or (has("z") and has("t1")))
    else:
        useful = has("vapour_pressure") and (has("critical_pressure") or has("ff"))
        useful = useful and (has("viscosity") or phase is Phase.TWO_PHASE)
        useful = useful and (has("heat_capacity") or not has("heat_duty"))
    return lacks_needed(fields, phase) or not useful
