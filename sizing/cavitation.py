"""How hard a liquid cavitates, and what stands up to it."""

from math import inf, sqrt
from typing import NamedTuple

from sizing.capacity import Capacity
from sizing.constants import KV_PER_CV
from sizing.messages import gettext_noop as _
from sizing.valve import Valve

KC_PER_FL2 = 0.8
LEVELS = (_("none"), _("incipient"), _("constant"), _("choked"), _("flashing"))
# Resistance to cavitation, relative to AISI 316 and 304.
MATERIALS = (
    (_("cobalt stellite"), 20.0),
    (_("chrome plating"), 5.0),
    ("17-4 PH H900", 2.0),
    ("AISI 316, 304", 1.0),
    ("Monel 400", 0.8),
    (_("grey iron"), 0.75),
    (_("Cr-Mo steel (5 Cr)"), 0.67),
    (_("carbon steel WCB"), 0.38),
    (_("bronze"), 0.08),
    (_("electroless nickel"), 0.07),
    (_("aluminium"), 0.06),
)


class Cavitation(NamedTuple):
    level: str
    head: float  # p₁ − p_v, which turns each ratio into a pressure drop
    xf: float
    xfz: float  # at 600 kPa
    incipient: float  # x_FZ at this inlet pressure
    kc: float

    @property
    def sigma(self) -> float:
        return 1 / self.xf

    def is_at_least(self, level: str) -> bool:
        return LEVELS.index(self.level) >= LEVELS.index(level)


def assess(valve: Valve, at: Capacity, p1: float, vapour_pressure: float) -> Cavitation:
    """A threshold that was not tested is estimated: x_FZ by IEC 60534-8-4, K_c as 0.8 F_L²."""
    head = p1 - vapour_pressure
    xf = at.dp / head if head > 0 else inf
    xfz = valve.xfz or 0.9 / sqrt(1 + 3 * at.fd * sqrt(at.kv / KV_PER_CV / (1.17 * at.fl)))
    incipient = xfz * (6e5 / p1) ** 0.125
    kc = valve.kc or KC_PER_FL2 * at.fl**2
    reached = (True, xf >= incipient, xf >= kc, at.choked, xf >= 1 - 1e-12)
    level = [name for name, applies in zip(LEVELS, reached, strict=True) if applies][-1]
    return Cavitation(level, head, xf, xfz, incipient, kc)
