"""Constants of IEC 60534-2-1:2011, for C as Kv and diameters in mm."""

from math import sqrt

WATER_DENSITY = 999.10  # kg/m³ at 15 °C
ATMOSPHERE = 101_325.0  # Pa
GAS_CONSTANT = 8314.46  # J/(kmol·K)

N2 = 1.6e-3
N4 = 0.0707
N5 = 1.8e-3
N18 = 0.865
N32 = 140.0

KV_PER_CV = 0.864978
# A_v in m² per unit of Kv, which is also N6 for kg/s and Pa: w = A_v √(Δp ρ).
AV_PER_KV = sqrt(WATER_DENSITY / 1e5) / 3600
