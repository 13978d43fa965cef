"""Pressure–temperature ratings by PN: EN 1092-1, from one public transcription.

Which grades each table serves, and the irons' row, are unconfirmed.
"""

PN_SERIES = (6, 10, 16, 25, 40, 63, 100, 160, 250, 320, 400)

# By table and then by temperature in °C, the share of the PN that a body bears.
PN_SHARES: dict[str, dict[float, float]] = {
    "1.0619": {
        50: 1.000, 100: 0.928, 150: 0.880, 200: 0.833, 250: 0.761, 300: 0.690, 350: 0.642,
        400: 0.595, 450: 0.328,
    },
    "1.4408": {
        50: 1.000, 100: 1.000, 150: 0.909, 200: 0.842, 250: 0.795, 300: 0.742, 350: 0.714,
        400: 0.685, 450: 0.673,
    },
    "iron": {120: 1.000},
}  # fmt: skip
