"""Ranking 1,000 and 10,000 stored valves at three points, and choosing a plate."""

import os
from dataclasses import replace
from functools import partial

import django

from benchmarks.timing import best, report

POINTS = [
    {"case": case, "fluid": "water", "t1": "30 degC", "pipe_in": "DN100", "pipe_out": "DN100"}
    | {"flow": f"{flow} m3/h", "p1": f"{p1} barg", "p2": f"{p2} barg"}
    for case, flow, p1, p2 in (
        ("min", 20, 5.2, 2.6),
        ("normal", 60, 4.8, 3.1),
        ("max", 75, 4.5, 3.4),
    )
]
HARD = {
    "water": {"flow": "60 m3/h", "t1": "110 degC", "pipe_in": "DN100", "pipe_out": "DN100"},
    "steam": {"flow": "25 t/h", "t1": "480 degC", "pipe_in": "DN150", "pipe_out": "DN350"},
}


def hard_duty(fluid: str) -> list[dict[str, str]]:
    """Three points of a large drop."""
    number, unit = HARD[fluid]["flow"].split()
    return [
        HARD[fluid]
        | {"case": case, "fluid": fluid, "flow": f"{share * float(number)} {unit}"}
        | {"p1": f"{p1} barg", "p2": "12 barg"}
        for case, share, p1 in (("min", 0.4, 62), ("normal", 0.8, 61), ("max", 1, 60))
    ]


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.support.settings"
    django.setup()
    from django.core.management import call_command
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from accounts.models import Team
    from catalog.exchange import storing
    from catalog.valves import builtin
    from catalog.valves.lookup import builtin_catalogue
    from sizing.duty import read_duty
    from sizing.limits import Limits
    from sizing.selection import ranked
    from sizing.selection.plates import choose_plate

    call_command("migrate", verbosity=0)
    duty, kinds = read_duty(POINTS, None), builtin.valves()

    def rank(team: Team) -> None:
        valves = [spec.for_sizing(typical=False) for _valve, spec in team.valves.with_specs()]
        assert ranked(duty, valves, Limits())[0].acceptable

    seconds = []
    for count in (1000, 10_000):
        team = Team.objects.create(name=str(count))
        storing.store(
            team,
            [
                replace(kinds[n * len(kinds) // 1000 % len(kinds)], model=f"V{n}")
                for n in range(count)
            ],
        )
        with CaptureQueriesContext(connection) as queries:
            rank(team)
        seconds.append(best(partial(rank, team), repeat=5))
        print(f"{count} valves: {seconds[-1]:.3f} s, {len(queries)} queries")
    report("1,000 valves", seconds[0], 0.5, "s")
    report("10,000 to 1,000", seconds[1] / seconds[0], 10)

    valves = list(builtin_catalogue().valves.values())
    # No two alike, so that none can use the figures of another.
    distinct = [replace(valves[n * len(valves) // 1000], fl=0.9 - n / 1e5) for n in range(1000)]
    for name, points in (("easy", POINTS), *((fluid, hard_duty(fluid)) for fluid in HARD)):
        own = read_duty(points, None)
        seconds = best(partial(ranked, own, distinct, Limits()), repeat=3)
        report(f"1,000 valves that all differ, {name}", seconds, 0.5, "s")
        seconds = best(partial(choose_plate, own, valves, Limits()), repeat=3)
        report(f"a plate and its valve, of {len(valves)}, {name}", seconds, 1, "s")


if __name__ == "__main__":
    main()
