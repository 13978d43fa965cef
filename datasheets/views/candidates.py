"""The valves that a project may choose from, and the row that shows how one would do."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest

from catalog.filters import ValveFilter
from datasheets.fields.preferences import Preferences
from datasheets.models import Project
from datasheets.sheet import figures
from sizing.result import Result
from sizing.selection import Candidate


def _noise(solved: Sequence[Result]) -> str:
    """Of the loudest case."""
    levels = [(result.noise_dba, result) for result in solved if result.noise_dba is not None]
    if not levels:
        return ""
    return figures.noise_text(_with_greatest(levels))


def _velocity(solved: Sequence[Result], preferences: Preferences) -> str:
    """Of the fastest case: its Mach number if it has one, or else its outlet velocity."""
    speeds = [(speed, result) for result in solved if (speed := result.mach or result.velocity)]
    if not speeds:
        return ""
    fastest = _with_greatest(speeds)
    formatter = preferences.formatter()
    if fastest.mach:
        return f"Mach {formatter.fixed(fastest.mach, 2)}"
    assert fastest.velocity is not None
    unit = preferences.velocity_unit
    return f"{formatter.number(unit.from_si(fastest.velocity), 2)} {unit.symbol}"


def _with_greatest(measured: Sequence[tuple[float, Result]]) -> Result:
    _value, result = max(measured, key=lambda pair: pair[0])
    return result


class SelectableValves:
    """A project's valves, as the query filters them. Without a filter they are the globe valves."""

    def __init__(self, request: HttpRequest, project: Project) -> None:
        self.project = project
        asked = request.GET if "style" in request.GET else {"style": "globe"}
        self.filter = ValveFilter(asked, project.valves())
        # A team's own valves come first in a tie, then the plainest built-in ones.
        stored = sorted(
            self.filter.valves().with_specs(), key=lambda each: (each[0].typical, each[0].pk)
        )
        self.ids = {spec.model: valve.pk for valve, spec in stored}
        self.valves = [spec.for_sizing(typical=valve.typical) for valve, spec in stored]

    def row(self, candidate: Candidate) -> dict[str, Any]:
        """The `row` of `candidate.html`."""
        preferences = self.project.preferences
        formatter = preferences.formatter()
        solved = [result for result in candidate.points if result.kv]
        rated = formatter.rated_coefficient(candidate.valve.rated_kv)
        unchecked = candidate.unchecked() if candidate.acceptable else []
        return {
            "id": str(self.ids[candidate.valve.model or ""]),
            "valve": candidate.valve,
            "rated": f"{formatter.coefficient} {rated}",
            "acceptable": candidate.acceptable,
            "travels": [figures.travel_bar(result, formatter) for result in candidate.points],
            "regimes": ", ".join(dict.fromkeys(map(figures.regime_text, solved))),
            "noise": _noise(solved),
            "velocity": _velocity(solved, preferences),
            "authority": formatter.fixed(candidate.authority, 2),
            "failures": [formatter.say(failure) for failure in candidate.failures],
            "unchecked": " ".join(map(formatter.say, unchecked)),
            "cautions": [formatter.say(caution) for caution in candidate.cautions],
        }
