"""Finds the smallest diaphragm actuator that moves a sliding stem with a margin."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sizing.mechanical.actuator.actuator_lines import Supply
from sizing.mechanical.actuator.output import Diaphragm
from sizing.mechanical.actuator.thrust import SlidingStem
from sizing.mechanical.reading.actuator_words import Position

AREAS = (120, 240, 350, 700, 1000, 1400, 2800)  # cm²
SPRINGS = ((0.2, 1.0), (0.4, 2.0), (0.8, 2.4), (1.2, 2.8), (1.8, 3.8))  # bar, the softest first
LEAST_AREAS = {200: 1400, 100: 700, 50: 350}  # cm², above that DN, for the length of its stroke
LARGE_AREA = 1000  # cm²


class Choice(NamedTuple):
    """An actuator, and the trim that it moves."""

    stem: SlidingStem
    diaphragm: Diaphragm
    margin: float


def areas_for(dn: int | None) -> list[float]:
    """In cm², the smallest first."""
    least = next((area for above, area in LEAST_AREAS.items() if dn and dn > above), AREAS[0])
    return [area for area in AREAS if area >= least]


@dataclass(frozen=True, slots=True)
class Search:
    """Each sequence is in the order of preference."""

    trims: Sequence[SlidingStem]
    areas: Sequence[float]
    springs: Sequence[tuple[float, float] | None]
    fails: Position
    supply: Supply
    least_margin: float

    def _fitting(self, stem: SlidingStem, area: float) -> Iterator[Choice]:
        load = stem.stem_load
        for springs in self.springs:
            diaphragm = Diaphragm(area, springs, self.fails)
            margin = min(diaphragm.gives(self.supply.lowest).over_the_needs_of(stem))
            force = max(stem.largest_force, diaphragm.most_on_the_seat(self.supply.highest))
            if margin >= self.least_margin and force <= load:
                yield Choice(stem, diaphragm, margin)

    def first(self) -> Choice | None:
        """Every trim is tried before a large area is."""
        usual = [area for area in self.areas if area <= max(LARGE_AREA, self.areas[0])]
        trials = [(stem, area) for stem in self.trims for area in usual]
        trials += [(stem, area) for area in self.areas[len(usual) :] for stem in self.trims]
        return next((choice for trial in trials for choice in self._fitting(*trial)), None)
