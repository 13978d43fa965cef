"""What belongs to the valve as a whole, beside the results of its cases."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sizing.findings import SCREENING, Acceptance, Finding, Level, Purpose
from sizing.mechanical.figures import NAMES
from sizing.mechanical.figures.figure import Figure, RatingChart
from sizing.messages import Formatter, Param, param_from_stored


def worst_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Within a level, those that are accepted come last, and the others keep their order."""
    return tuple(sorted(findings, key=lambda each: (each.level.rank, each.acceptance is not None)))


@dataclass(frozen=True, slots=True)
class Specification:
    """Its field names are a stored format. `findings` are those of an issue for enquiry."""

    findings: tuple[Finding, ...] = ()
    # What a binding issue adds, or makes more of: each replaces the finding on the same basis.
    for_purchase: tuple[Finding, ...] = ()
    figures: Mapping[str, Figure] = field(default_factory=dict)
    rating_chart: RatingChart | None = None
    taken_as: Mapping[str, Param] = field(default_factory=dict)  # of each line, by key

    def for_purpose(self, purpose: Purpose) -> "Specification":
        """With the findings of an issue for that purpose."""
        if not purpose.is_binding:
            return self
        replaced = [(each.code, each.basis) for each in self.for_purchase]
        kept = (each for each in self.findings if (each.code, each.basis) not in replaced)
        return replace(self, findings=worst_first((*kept, *self.for_purchase)), for_purchase=())

    @property
    def strictest(self) -> tuple[Finding, ...]:
        """Every finding that any purpose has, at its highest level."""
        return self.for_purpose(Purpose.PURCHASE).findings

    @property
    def accepted_stops(self) -> list[tuple[Finding, Acceptance]]:
        """Those of any purpose. The sheet prints them, and an approval signs them."""
        stops = (each for each in self.strictest if each.level is Level.STOP)
        return [(each, each.acceptance) for each in stops if each.acceptance]

    def open_at(self, level: Level) -> list[Finding]:
        """The findings of that level that nobody has accepted."""
        return [each for each in self.findings if each.level is level and each.acceptance is None]

    def published(self, formatter: Formatter) -> dict[str, Any]:
        """`findings` and `figures`, as commands and routes give them. Their keys are a promise."""
        values = {name: figure.value for name, figure in self.figures.items()}
        return {
            "findings": [each.published(formatter) for each in self.findings],
            "figures": {name: values.get(name) for name in NAMES},
            "screening": formatter.translate(SCREENING),
        }

    def stored(self) -> dict[str, Any]:
        """As plain data, fit for JSON."""
        return asdict(self)

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "Specification":
        """The specification that `stored` gave this data for."""
        return cls(
            findings=tuple(map(Finding.from_stored, data["findings"])),
            for_purchase=tuple(map(Finding.from_stored, data["for_purchase"])),
            figures={name: Figure.from_stored(each) for name, each in data["figures"].items()},
            rating_chart=data["rating_chart"] and RatingChart.from_stored(data["rating_chart"]),
            taken_as={key: param_from_stored(each) for key, each in data["taken_as"].items()},
        )
