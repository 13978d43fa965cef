"""How a project wants its figures shown."""

from dataclasses import dataclass, replace

from common.formatting import current_formatter
from datasheets.fields.measures import VELOCITY, Measure
from datasheets.fields.registry import label_of
from sizing.messages import Formatter
from sizing.units import UNITS, Basis, Unit


@dataclass(frozen=True, slots=True)
class Preferences:
    units: str = "metric"
    coefficient: str = "Kv"
    convert: bool = False  # print typed values in `units` too

    def formatter(self) -> Formatter:
        """In the active language."""
        return replace(current_formatter(self.coefficient), label=label_of)

    def unit(self, measure: Measure | None, basis: Basis | None = None) -> Unit | None:
        """The project's unit on that basis (gauge, mass…), else on the measure's usual one."""
        if measure is None or not measure.units:
            return None
        if basis is None or basis not in measure.units:
            basis = next(iter(measure.units))
        return self._chosen(*measure.units[basis])

    @property
    def velocity_unit(self) -> Unit:
        return self._chosen(*VELOCITY.units[Basis.PLAIN])

    def _chosen(self, metric: str, us: str) -> Unit:
        return UNITS[us if self.units == "us" else metric]
