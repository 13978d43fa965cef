"""Which phase a record states or hints at, and whether its typed properties suffice."""

import re

from sizing.fluid import Phase
from sizing.keys import Record
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields
from sizing.units import Basis
from sizing.words import fold

LIGHTEST_USUAL_LIQUID = 400.0  # kg/m³

_GAS_WORD = re.compile(r"gas\b|\b(vapou?r[ei]?|air|aria)\b", re.I)
_LIQUID_WORD = re.compile(r"\b(oil|olio|liqu\w+|condens\w+)\b", re.I)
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


def _sounds_like_a_gas(name: str) -> bool:
    return bool(_GAS_WORD.search(name)) and not _LIQUID_WORD.search(name)


def hinted_phase(fields: Fields) -> Phase | None:
    """The phase that the typed properties point to; None if they point to both or neither."""
    liquid = fields.has("vapour_pressure") or fields.has("ff")
    gas = fields.has("gamma") or fields.has("z")
    if not liquid and not gas:
        density = Fields(fields.record).si("density")
        is_dense = density is not None and density >= LIGHTEST_USUAL_LIQUID
        liquid = fields.has("specific_gravity") or is_dense
        gas = not liquid and fields.has("molar_mass")
        # A gas has a specific gravity too, to air: 0.6 must not pass for a liquid's.
        if fields.has("specific_gravity") and not is_dense:
            gas = fields.has("molar_mass") or _sounds_like_a_gas(fields.text("fluid"))
    if liquid == gas:
        return None
    return Phase.LIQUID if liquid else Phase.GAS


def is_gas(record: Record) -> bool:
    """Whether the record states or hints at a gas. True when in doubt."""
    fields = Fields(record)
    return (stated_phase(fields) or hinted_phase(fields)) in (Phase.GAS, None)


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
    return lacks_needed(fields, phase) or not useful
