"""Constants of IEC 60534-2-1:2011, for C as Kv and diameters in mm."""

from math import sqrt

WATER_DENSITY = 999.10  # kg/m³ at 15 °C
ATMOSPHERE = 101_325.0  # Pa
GAS_CONSTANT = 8314.46  # J/(kmol·K)

AIR_GAMMA = 1.4  # the specific heat ratio at which x_T is measured

SECONDS_PER_HOUR = 3600
MM_PER_M = 1e3
PA_PER_KPA = 1e3

N2 = 1.6e-3  # in F_P, F_LP and Re_v
N4 = 0.0707  # in Re_v
N5 = 1.8e-3  # in x_TP
N18 = 0.865  # in the relative coefficient C / (N18 d²)
N32 = 140.0  # in the exponent n of a reduced trim

KV_PER_CV = 0.864978
# A_v in m² per unit of Kv, which is also N6 for kg/s and Pa: w = A_v √(Δp ρ).
AV_PER_KV = sqrt(WATER_DENSITY / 1e5) / SECONDS_PER_HOUR
