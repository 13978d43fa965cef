"""Packing friction and the load that a stem bears.

From Emerson's Control Valve Handbook and Fisher's manuals, through public transcriptions. The
figures are typical only.
"""

# By the stem's diameter in mm.
PTFE_FRICTION = {9.5: 169, 12.7: 222, 19.1: 334, 25.4: 445, 31.8: 534, 50.8: 890}  # N

# In N. Where the source has no figure, this has its neighbour's in the row.
GRAPHITE_CLASSES = (150, 300, 600, 900, 1500, 2500)
GRAPHITE_FRICTION = {
    9.5: (556, 845, 1112, 1423, 1690, 1690),
    12.7: (801, 1023, 1423, 1824, 2224, 2624),
    19.1: (1557, 1957, 2936, 3914, 4893, 5872),
    25.4: (2713, 2713, 3781, 4715, 5783, 6850),
    31.8: (3559, 3559, 4893, 6228, 7562, 9074),
    50.8: (5449, 5449, 7673, 10008, 12233, 14434),
}

LOAD_TEMPERATURES = (38, 204, 427)  # °C
STEM_LOADS = {  # N
    9.5: (12460, 8850, 7520),
    12.7: (22110, 15790, 13340),
    19.1: (49780, 35500, 30030),
    25.4: (71750, 50980, 43060),
    31.8: (92030, 66320, 55110),
    50.8: (111200, 79700, 65700),
}
STEMS = tuple(STEM_LOADS)
