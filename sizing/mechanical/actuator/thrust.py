"""The forces on a sliding stem, after Emerson's Control Valve Handbook."""

from dataclasses import dataclass
from math import pi

from sizing.curves import interpolate
from sizing.mechanical.ratings import Rating, System
from sizing.mechanical.reading.valve_words import Packing, Plug
from sizing.mechanical.tables import stems

N_PER_BAR_MM2 = 0.1
BALANCED_WIDTH = 3.0  # mm: a balanced plug's area, over its diameter
LARGE_SEAT = 112.0  # mm
_HIGHEST_PNS = (16, 40, 100, 160, 250)  # that count as each of `stems.GRAPHITE_CLASSES`


def nearest_stem(diameter: float) -> float:
    """The table's, in mm."""
    return min(stems.STEMS, key=lambda each: abs(each - diameter))


@dataclass(frozen=True, slots=True)
class SlidingStem:
    """All that the forces rest on. Lengths are in mm, pressures in bar, and forces in N."""

    pressure: float  # P, gauge
    shutoff: float  # Δp_s
    temperature: float  # T, in °C
    seat: float  # D
    stem: float
    plug: Plug
    is_flow_to_close: bool
    leakage_class: str
    is_soft: bool
    packing: Packing
    rating: Rating
    typed_area: float | None = None  # mm², in place of the plug's own

    @property
    def area(self) -> float:
        """The unbalanced area A in mm²."""
        if self.typed_area:
            return self.typed_area
        return BALANCED_WIDTH * self.seat if self.plug is Plug.BALANCED else pi * self.seat**2 / 4

    @property
    def stem_area(self) -> float:
        """A_s in mm²."""
        return pi * self.stem**2 / 4

    @property
    def tends_to_close(self) -> bool:
        """Only an unbalanced plug is drawn to its seat by the flow."""
        return self.is_flow_to_close and self.plug is Plug.UNBALANCED

    @property
    def seat_load(self) -> float:
        """q, in N for each mm of the seat's circumference."""
        if self.is_soft or self.leakage_class == "III":
            return 7.0
        if self.leakage_class == "IV":
            return 14.0 if self.seat > LARGE_SEAT else 7.0
        if self.leakage_class in ("IV-S1", "V"):
            return 17.5 + 0.31 * self.shutoff
        return 52.5 if self.leakage_class == "VI" else 3.5

    @property
    def friction(self) -> float:
        """Of the packing, in N."""
        stem = nearest_stem(self.stem)
        if self.packing is Packing.PTFE:
            return stems.PTFE_FRICTION[stem]
        bounds = _HIGHEST_PNS if self.rating.system is System.PN else stems.GRAPHITE_CLASSES[:-1]
        return stems.GRAPHITE_FRICTION[stem][sum(self.rating.number > each for each in bounds)]

    @property
    def seating(self) -> float:
        """max(P − Δp_s, 0) A_s + q π D + friction, in N."""
        on_the_stem = N_PER_BAR_MM2 * max(self.pressure - self.shutoff, 0.0) * self.stem_area
        return on_the_stem + self.seat_load * pi * self.seat + self.friction

    @property
    def closing(self) -> float:
        """The force in N that shuts it against Δp_s, to its leakage class."""
        area = self.stem_area if self.tends_to_close else max(self.area, self.stem_area)
        return N_PER_BAR_MM2 * self.shutoff * area + self.seating

    @property
    def opening(self) -> float:
        """The force in N that lifts it off its seat."""
        area = max(self.area - self.stem_area, 0.0) if self.tends_to_close else 0.0
        return N_PER_BAR_MM2 * self.shutoff * area + self.friction

    @property
    def largest_force(self) -> float:
        """Of the two, in N."""
        return max(self.closing, self.opening)

    @property
    def stem_load(self) -> float:
        """What the stem bears at T, in N. One thinner than its row bears less, by its section."""
        row = nearest_stem(self.stem)
        load = interpolate(self.temperature, stems.LOAD_TEMPERATURES, stems.STEM_LOADS[row])
        return load * min(1.0, round(self.stem / row, 2) ** 2)
