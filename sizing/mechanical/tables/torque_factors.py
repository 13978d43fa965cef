"""Torque factors of rotary valves.

From Emerson's Control Valve Handbook and Fisher's catalogue, and for lined butterflies from Bray's
and another maker's table, through public transcriptions. The figures are typical only.
"""

# By DN: a in N·m/bar, b in N·m, c in N·m/bar, and the shaft's limit in N·m where it is known.
SEGMENTED_BALL: dict[int, tuple[float, ...]] = {
    25: (0.115, 5.65, 0.787, 58),
    40: (0.197, 11.3, 1.8, 138),
    50: (0.311, 19.8, 3.93, 138),
    80: (0.164, 31.6, 6.23, 240),
    100: (0.164, 42.9, 29.5, 240),
    150: (2.95, 56.5, 59, 468),
    200: (2.95, 84.7, 98.3, 1110),
    250: (2.95, 141, 205, 1110),
    300: (6.55, 339, 234, 1356),
    350: (68.8, 271, 677, 2658),
    400: (98.3, 316, 947, 2658),
    500: (159, 588, 1710, 6300),
}
HIGH_PERFORMANCE_BUTTERFLY: dict[int, tuple[float, ...]] = {
    50: (0.492, 11.3, 4.01, 58),
    80: (0.918, 16.9, 17.7, 123),
    100: (1.62, 26.2, 34.7, 185),
    150: (3.77, 49.5, 76.5, 468),
    200: (7.87, 79.7, 365, 903),
    250: (13.3, 119, 587, 1106),
    300: (20.5, 166, 1030, 1356),
}
ECCENTRIC_PLUG: dict[int, tuple[float, ...]] = {
    25: (0.218, 12.4, 0.623, 53),
    40: (0.501, 24.9, 0.787, 117),
    50: (0.831, 28.2, 1.41, 117),
    80: (3.59, 28.2, 6.88, 421),
    100: (8.01, 45.2, 11.8, 936),
    150: (22.9, 144, 57, 1356),
    200: (49.2, 144, 73.7, 1356),
}
LINED_BUTTERFLY: dict[int, tuple[float, ...]] = {
    50: (0.197, 10.5, 5.04),
    80: (0.41, 21.9, 16.4),
    100: (1.1, 28.9, 38.1),
    150: (3.02, 57.2, 111),
    200: (4.05, 106, 270),
    250: (6.6, 166, 534),
    300: (7.44, 264, 930),
}
