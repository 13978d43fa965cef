"""Aerodynamic noise of a single-stage trim, by IEC 60534-8-3:2010. SI units.

`fluids` 1.3.1 has this too, but reads 5 dB low on the standard's example with an expander.
"""

from functools import lru_cache
from math import log10, pi, sqrt
from typing import NamedTuple

import numpy as np
from fluids.control_valve import A_weights_l_2015, fis_l_2015
from numpy.typing import NDArray

_BANDS = np.array(fis_l_2015)  # third octaves, 12.5 Hz to 20 kHz
_A_WEIGHTS = 10 ** (np.array(A_weights_l_2015) / 10)
_RISING, _FALLING = (_BANDS / 2) ** 2.5, (2 * _BANDS) ** -1.7
STEEL = 7800.0  # kg/m³
EXPANDER_FROM = 0.3  # Mach number in the valve's outlet


class Jet(NamedTuple):
    """The trim as a source of sound."""

    regime: int  # 1 to 5
    mach: float
    stream_power: float
    efficiency: float
    peak_frequency: float

    @property
    def sound_power(self) -> float:
        return self.efficiency * self.stream_power


class OutletPipe(NamedTuple):
    valve_outlet: float
    bore: float
    wall: float
    wall_density: float = STEEL


def trim_jet(
    *,
    mass_flow: float,
    p1: float,
    dp: float,
    density: float,
    gamma: float,
    cv: float,
    fl: float,
    fd: float,
    a_eta: float,
    strouhal: float,
) -> Jet:
    """`fl` is F_LP / F_P when there are reducers."""
    x, e, fl2 = dp / p1, (gamma - 1) / gamma, fl * fl
    x_vcc = 1 - (2 / (gamma + 1)) ** (1 / e)
    alpha = (1 - x_vcc) / (1 - fl2 * x_vcc)
    ends = (fl2 * x_vcc, x_vcc, 1 - gamma ** (-1 / e) / alpha, 1 - 1 / (22 * alpha))
    regime = next((number for number, end in enumerate(ends, 1) if x <= end), 5)
    jet_diameter, k = 4.6e-3 * fd * sqrt(cv * fl), 6.6 * fl2
    if regime == 1:
        q = 1 - x / fl2
        mach = sqrt(2 / (gamma - 1) * (q**-e - 1))
        c = sqrt(gamma * p1 / density * q**e)
        power, efficiency = mass_flow * (mach * c) ** 2 / 2, fl2 * mach**3
    else:
        mach = sqrt(2 / (gamma - 1) * (min(1 / (alpha * (1 - x)), 22) ** e - 1))
        c = sqrt(2 * gamma / (gamma + 1) * p1 / density)
        power, efficiency = mass_flow * c * c / 2, min(1.0, x / x_vcc) * mach**k
    frequency = strouhal * mach * c / jet_diameter
    if regime >= 4:
        efficiency = mach * mach / 2 * 2 ** (k / 2)
        frequency = 1.4 * strouhal * c / (jet_diameter * sqrt(mach * mach - 1))
    return Jet(regime, mach, power, 10**a_eta * efficiency, frequency)


@lru_cache(maxsize=256)
def _through_wall(pipe: OutletPipe, density: float, c: float) -> NDArray[np.float64]:
    """For each band, the A-weighted share of the inside's sound that is heard 1 m outside."""
    d, bore, wall, wall_density = pipe
    f = _BANDS
    ring = 5000 / (pi * bore)
    inner, outer = ring * c / (4 * 343), sqrt(3) * 343**2 / (pi * wall * 5000)
    gx = np.where(
        f < inner, (inner / ring) ** (2 / 3) * (f / inner) ** 4, np.minimum(1, np.sqrt(f / ring))
    )
    gy = np.minimum(1, np.maximum(f, inner) / outer)
    impedance = density * c + 2 * pi * wall * f * wall_density * np.sqrt(0.01 / f)
    passed = 8.25e-7 * (c / (wall * f)) ** 2 * gx / (impedance / (415 * gy) + 1)
    damping = 9 if d < 0.05 else 0 if d > 0.15 else -16660 * d**3 + 6370 * d**2 - 813 * d + 35.8
    spreading = (bore + 2 * wall) / (bore + 2 * wall + 2)
    return np.asarray(passed * 10 ** (-damping / 10) * spreading * _A_WEIGHTS)


def sound_level(jet: Jet, mass_flow: float, density: float, c: float, pipe: OutletPipe) -> float:
    """In dB(A), 1 m from the pipe. `density` and the speed of sound `c` are the outlet's."""
    d, bore = pipe.valve_outlet, pipe.bore
    mach_outlet, mach_pipe = (4 * mass_flow / (pi * density * c * size**2) for size in (d, bore))
    sources = [(jet.sound_power, jet.peak_frequency)]
    if mach_outlet > EXPANDER_FROM:
        u = min(min(mach_pipe, 0.8) * c * bore**2 / (0.93 * d * d), c)
        power = 1e-3 * (u / c) ** 3 * mass_flow * u * u / 2 * ((1 - (d / bore) ** 2) ** 2 + 0.2)
        sources.append((power, 0.2 * u / d))
    wall = _through_wall(pipe, density, c)
    heard = sum(
        power * float(wall @ (1 / ((1 + _RISING * peak**-2.5) * (1 + _FALLING * peak**1.7))))
        for power, peak in sources
    )
    inside = 3.2e9 * density * c / bore**2
    return 10 * log10(heard * inside) - 16 * log10(1 - min(mach_pipe, 0.3)) - 8
