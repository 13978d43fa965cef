"""Fills a record from a team's own fluid, and says where its fixed values do not hold."""

from collections.abc import Mapping

from sizing.keys import Origin
from sizing.messages import Amount
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields

SAVED_WITHIN = 10.0  # K from the temperature that a team's fluid was entered for
_STAND_INS = {
    "density": ("specific_gravity", "api_gravity"),
    "critical_pressure": ("ff",),
    "molar_mass": ("gas_gravity",),
}
_FOLLOW_THE_TEMPERATURE = frozenset({"density", "viscosity", "vapour_pressure", "gamma", "z"})


def apply_saved_fluid(fields: Fields, saved: Mapping[str, str]) -> None:
    """Fill the record's blanks from a team's own fluid."""
    filled = {}
    for key, text in saved.items():
        is_typed = any(map(fields.has, (key, *_STAND_INS.get(key, ()))))
        if key not in ("fluid", "t1") and not is_typed:
            filled[key] = text
    fields.origins |= dict.fromkeys(filled, Origin.SAVED)
    fields.record = {**fields.record, **filled, "fluid": saved.get("fluid", "")}
    if filled.keys() & _FOLLOW_THE_TEMPERATURE:
        _compare_temperatures(fields, saved)


def _compare_temperatures(fields: Fields, saved: Mapping[str, str]) -> None:
    entered_for = Fields(saved).quantity("t1")
    t1 = Fields(fields.record).si("t1")
    if entered_for and t1 and abs(t1 - entered_for.si) > SAVED_WITHIN:
        template = _("The team's fluid has properties for {t}. Check them at this temperature.")
        t = Amount(entered_for.value, entered_for.unit.symbol)
        fields.warn("saved_fluid_temperature", "t1", template, t=t)
