"""How hard a liquid cavitates, and what stands up to it."""

from math import inf, sqrt
from typing import NamedTuple

from sizing.capacity import Capacity
from sizing.constants import KV_PER_CV
from sizing.messages import gettext_noop as _
from sizing.valve import Valve

KC_PER_FL2 = 0.8  # K_c / F_L², where K_c was not tested
XFZ_TEST_PRESSURE = 6e5  # Pa: the inlet pressure for which x_FZ is stated
FLASHING_FROM = 1 - 1e-12  # x_F: p₂ = p_v, with room for rounding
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
    """The level of cavitation, with the pressure ratios that decide it."""

    level: str  # one of LEVELS
    head: float  # Pa: p₁ − p_v, which turns each ratio into a pressure drop
    xf: float  # x_F = Δp / (p₁ − p_v)
    xfz: float  # the x_F at which cavitation begins, at 600 kPa
    incipient: float  # x_FZ at this inlet pressure
    kc: float  # the x_F from which cavitation is constant

    @property
    def sigma(self) -> float:
        """The cavitation index σ = 1 / x_F = (p₁ − p_v) / Δp, a pure number."""
        return 1 / self.xf

    def is_at_least(self, level: str) -> bool:
        """Whether the cavitation is of that level or a graver one."""
        return LEVELS.index(self.level) >= LEVELS.index(level)


def assess(valve: Valve, at: Capacity, p1: float, vapour_pressure: float) -> Cavitation:
    """How hard the liquid cavitates at that operating point. Both pressures are in Pa.

        x_F = Δp / (p₁ − p_v)

    Cavitation begins at x_FZ (600 kPa / p₁)^⅛, by IEC 60534-8-4, and is constant from K_c, which
    is 0.8 F_L² unless tested. See docs/method.md, "Cavitation and flashing".
    """
    head = p1 - vapour_pressure
    xf = at.dp / head if head > 0 else inf
    xfz = valve.xfz or _estimated_xfz(at)
    incipient = xfz * (XFZ_TEST_PRESSURE / p1) ** 0.125
    kc = valve.tested_kc or KC_PER_FL2 * at.fl**2
    if xf >= FLASHING_FROM:
        level = "flashing"
    elif at.choked:
        level = "choked"
    elif xf >= kc:
        level = "constant"
    elif xf >= incipient:
        level = "incipient"
    else:
        level = "none"
    return Cavitation(level, head, xf, xfz, incipient, kc)


def _estimated_xfz(at: Capacity) -> float:
    """The onset of an untested valve: x_FZ = 0.9 / √(1 + 3 F_d √(Cv / 1.17 F_L)); IEC 60534-8-4."""
    cv = at.kv / KV_PER_CV
    return 0.9 / sqrt(1 + 3 * at.fd * sqrt(cv / (1.17 * at.fl)))
