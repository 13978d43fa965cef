"""Nominal sizes, and the bores and walls of steel pipe (ASME B36.10M and B36.19M)."""

from dataclasses import dataclass
from functools import lru_cache

from sizing.constants import MM_PER_M
from sizing.units import INCH

# DN to NPS.
NOMINAL_SIZES: dict[int, float] = {
    6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5,
    80: 3, 90: 3.5, 100: 4, 125: 5, 150: 6, 200: 8, 250: 10, 300: 12, 350: 14, 400: 16, 450: 18,
    500: 20, 550: 22, 600: 24, 650: 26, 700: 28, 750: 30, 800: 32, 850: 34, 900: 36, 950: 38,
    1000: 40, 1050: 42, 1100: 44, 1150: 46, 1200: 48,
}  # fmt: skip
DN_OF_NPS = {nps: dn for dn, nps in NOMINAL_SIZES.items()}
# Nobody stocks the others, so a bore never counts as one and no advice names one.
USUAL_SIZES = tuple(dn for dn in NOMINAL_SIZES if dn not in (90, 550, 650, 850, 950, 1100, 1150))
SCHEDULES = (
    "5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160",
    "STD", "XS", "XXS", "5S", "10S", "40S", "80S",
)  # fmt: skip


def nearest_dn(diameter: float) -> int:
    """The nominal size that a bore in m counts as. A tie goes to the larger."""
    millimetres = round(diameter * MM_PER_M, 6)
    if millimetres > USUAL_SIZES[-1]:
        return round(millimetres / 100) * 100
    return min(reversed(USUAL_SIZES), key=lambda dn: abs(dn - millimetres))


@dataclass(frozen=True, slots=True)
class ValveSize:
    """A valve's nominal size, which the equations take as its diameter d."""

    diameter: float  # m: 0.1 for DN100, 0.1016 for 4 in
    dn: int  # the nearest nominal size, about mm
    label: str  # as written: DN100, 4 in

    @classmethod
    def of_dn(cls, dn: int) -> "ValveSize":
        """The size of that DN, whose number is the diameter in mm."""
        return cls(dn / MM_PER_M, dn, f"DN{dn}")

    @classmethod
    def of_nps(cls, nps: float) -> "ValveSize":
        """The size of that NPS, whose number is the diameter in inches."""
        return cls(nps * INCH, DN_OF_NPS.get(nps) or nearest_dn(nps * INCH), f"{nps:g} in")

    def larger_sizes(self) -> list["ValveSize"]:
        """The usual sizes above this one, named in the same way."""
        larger = [dn for dn in USUAL_SIZES if dn > self.dn]
        if self.label.endswith("in"):
            return [ValveSize.of_nps(NOMINAL_SIZES[dn]) for dn in larger]
        return [ValveSize.of_dn(dn) for dn in larger]


@dataclass(frozen=True, slots=True)
class Pipe:
    """A pipe next to the valve, or in its pipeline."""

    bore: float  # m
    dn: int  # the nominal size that it counts as, about mm
    nominal: bool = False  # given by nominal size, not by bore
    wall: float | None = None  # m, when the schedule was given

    @classmethod
    def of_bore(cls, bore: float) -> "Pipe":
        """A pipe of which only the bore, in m, is known."""
        return cls(bore, nearest_dn(bore))


@lru_cache(maxsize=512)
def scheduled_pipe(dn: int, schedule: str | None) -> Pipe | None:
    """The pipe of that size and schedule, standard weight by default; None if none is made."""
    from fluids.piping import schedule_lookup  # noqa: PLC0415 - brings NumPy, so only on need

    sizes, bores, _outside_diameters, walls = schedule_lookup[schedule or "STD"]
    if NOMINAL_SIZES.get(dn) not in sizes:
        return None
    row = sizes.index(NOMINAL_SIZES[dn])
    wall = walls[row] / MM_PER_M if schedule else None
    return Pipe(bores[row] / MM_PER_M, dn, nominal=True, wall=wall)
