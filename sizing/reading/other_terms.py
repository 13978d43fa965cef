"""Values that a record may give in other terms: a gravity to air or in °API, and two flows."""

from typing import NamedTuple

from sizing.fluid import Phase
from sizing.keys import KEYS, Origin
from sizing.messages import Amount, Term
from sizing.messages import gettext_noop as _
from sizing.reading.evidence import AIR_MOLAR_MASS
from sizing.reading.fields import Fields
from sizing.units import UNITS, Quantity

PHASE_FLOWS = ("liquid_flow", "gas_flow")
SAME_WITHIN = 0.02  # relative, where a value is given in both ways
API_TEMPERATURE = 288.71  # K: 60 °F
NEAR_API_TEMPERATURE = 30  # K, over which an oil expands by less than 3 %
_OF_THE_LIQUID = ("density", "specific_gravity", "viscosity", "vapour_pressure", "ff")
_ANY_FRACTION = 0.5  # until the densities are known; neither depends on it


class PhaseFlows(NamedTuple):
    """Both are above zero."""

    liquid: Quantity
    gas: Quantity


def _disagrees(fields: Fields, key: str, other: str) -> None:
    template = _("{label}: it disagrees with “{other}”. Correct one, or clear it.")
    fields.fail("inconsistent", key, template, other=Term(KEYS[other].label))


def _stand_in(fields: Fields, key: str, usual_key: str, value: float) -> None:
    if not fields.has(usual_key):
        fields.record = {**fields.record, usual_key: value}
        fields.origins[usual_key] = Origin.DERIVED
    elif (typed := fields.number(usual_key)) and abs(value / typed - 1) > SAME_WITHIN:
        _disagrees(fields, key, usual_key)


def _take_phase(fields: Fields, phase: Phase) -> None:
    if not any(map(fields.has, ("phase", "gas_fraction", *PHASE_FLOWS))):
        fields.record = {**fields.record, "phase": phase.value}


def restate_gravities(fields: Fields) -> None:
    """M = 28.96 G for a gas, and ρ/ρ₀ = 141.5 / (131.5 + °API) for an oil."""
    if gravity := fields.number("gas_gravity"):
        _stand_in(fields, "gas_gravity", "molar_mass", AIR_MOLAR_MASS * gravity)
        if not any(map(fields.has, ("fluid", "api_gravity", "specific_gravity", "density"))):
            _take_phase(fields, Phase.GAS)
    degrees = fields.number("api_gravity")
    if degrees is None:
        return
    if fields.has("density") or fields.has("specific_gravity"):
        fields.warn("not_used", "api_gravity", _("{label}: not used, since the density is given."))
        return
    _stand_in(fields, "api_gravity", "specific_gravity", 141.5 / (131.5 + degrees))
    if not fields.has("gas_gravity"):
        _take_phase(fields, Phase.LIQUID)
    t1 = Fields(fields.record).si("t1")
    if t1 and abs(t1 - API_TEMPERATURE) > NEAR_API_TEMPERATURE:
        template = _(
            "{label}: it holds at 60 °F, and is used at {t1} as it is. Give the density at the"
            " inlet if you know it."
        )
        fields.warn("density_disagrees", "api_gravity", template, t1=Amount.of(t1, UNITS["degC"]))


def _one_phase(fields: Fields, key: str) -> None:
    """Makes the record that of its only flow."""
    record = {**fields.record, "flow": fields.record[key]}
    if key == "liquid_flow":
        fields.record = record | {"phase": Phase.LIQUID.value}
        return
    if fields.has("liquid_flow") or fields.has("gas_density"):
        record = {name: value for name, value in record.items() if name not in _OF_THE_LIQUID}
        record["density"] = record.get("gas_density")
    fields.record = record | {"phase": Phase.GAS.value}


def read_phase_flows(fields: Fields) -> PhaseFlows | None:
    """None unless both are given. One alone, or beside a zero, becomes the record's flow."""
    given = [key for key in PHASE_FLOWS if fields.has(key)]
    if not given:
        return None
    for other in filter(fields.has, ("flow", "gas_fraction")):
        template = _("{label}: it stands in place of “{other}”. Clear one of them.")
        fields.fail("inconsistent", given[0], template, other=Term(KEYS[other].label))
    flowing = [key for key in given if (fields.split(key) or (1.0, ""))[0] != 0]
    quantities = [fields.quantity(key) for key in flowing]
    for key, quantity in zip(flowing, quantities, strict=True):
        if quantity and quantity.value < 0:
            fields.fail("out_of_range", key, _("{label}: it must be above zero."))
    fields.origins["flow"] = Origin.DERIVED
    if len(flowing) < len(PHASE_FLOWS) or fields.has_failed(*PHASE_FLOWS):
        _one_phase(fields, (flowing or given)[0])
        return None
    liquid, gas = filter(None, quantities)
    fields.origins["gas_fraction"] = Origin.DERIVED
    as_two_phase = {"phase": Phase.TWO_PHASE.value, "gas_fraction": _ANY_FRACTION}
    fields.record = {**fields.record, **as_two_phase}
    return PhaseFlows(liquid, gas)
