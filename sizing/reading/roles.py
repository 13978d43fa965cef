"""Reads a case's role, and all that there is to read of a closed one."""

from typing import NamedTuple

from sizing.keys import Record
from sizing.messages import CaseError, Term
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields, excerpt
from sizing.reading.pressures import read_absolute, read_atmosphere, read_drop
from sizing.roles import ROLES, Role, suggested_role
from sizing.words import fold


class ClosedCase(NamedTuple):
    """What a shut valve must hold."""

    p1: float | None  # Pa
    dp: float | None  # Pa; below zero if the outlet's pressure is the higher
    t1: float | None  # K
    atmosphere: float  # Pa


def role_of(record: Record) -> Role:
    """Continuous, unless the record says otherwise in words that can be read."""
    return ROLES.get(fold(Fields(record).text("case_role")), Role.CONTINUOUS)


def read_role(fields: Fields) -> Role:
    """As `role_of`, with a problem for other words, and the offer of a role that the name hints."""
    template = _("{label}: “{text}” is not continuous, occasional or closed.")
    role = fields.choice("case_role", ROLES, template)
    name = fields.text("case")
    if not fields.has("case_role") and (hinted := suggested_role(name)):
        template = _("{label}: “{name}” is taken as continuous. Choose “{role}” if it is that.")
        fields.warn("role_offered", "case_role", template, name=excerpt(name), role=Term(hinted))
    return role or Role.CONTINUOUS


def read_closed(record: Record) -> ClosedCase:
    """Raises `CaseError` if it has a flow, or no pressure."""
    fields = Fields(record)
    for key in ("flow", "liquid_flow", "gas_flow", "heat_duty", "kv", "cv", "travel"):
        typed = fields.split(key)
        if typed and typed[0]:
            template = _("{label}: a closed case has none. Clear it, or choose another role.")
            fields.fail("inconsistent", key, template)
    if not fields.has("dp"):
        fields.require("p1")
    atmosphere = read_atmosphere(fields)
    p1 = read_absolute(fields, "p1", atmosphere)
    dp = None
    if fields.has("dp"):
        dp = read_drop(fields, p1, atmosphere)
    elif (p2 := read_absolute(fields, "p2", atmosphere)) and p1:
        dp = p1.si - p2.si
    t1 = fields.si("t1")
    if fields.problems:
        raise CaseError(*fields.problems)
    return ClosedCase(p1.si if p1 else None, dp, t1, atmosphere)
