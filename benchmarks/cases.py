"""Sizing 1,000 and 10,000 cases, with noise: the time should grow in proportion."""

from functools import partial

from benchmarks.timing import best, report
from sizing.size import size_records

KINDS: list[dict[str, object]] = [
    {"fluid": "water", "t1": "60 degC"},
    {"fluid": "steam", "t1": "300 degC"},
    {"fluid": "nitrogen", "t1": "20 degC"},
    {"phase": "liquid", "density": "900 kg/m3", "viscosity": "500 cSt", "vapour_pressure": "1 kPa"},
]


def cases(count: int) -> list[dict[str, object]]:
    """No two alike, so that no cache helps."""
    common = {"p2": "6 bar(a)", "valve_size": "DN80", "pipe_in": "DN100", "pipe_out": "DN100"}
    return [
        KINDS[n // 3 % len(KINDS)]
        | common
        | {
            "tag": f"FV-{n // 3}",
            "flow": f"{2000 + n / 7:.2f} kg/h",
            "p1": f"{10 + n / 1e4:.4f} bar(a)",
        }
        for n in range(count)
    ]


if __name__ == "__main__":
    assert all(result.noise_dba for result in size_records(cases(12)))
    few, many = (best(partial(size_records, cases(n)), repeat=3) for n in (1000, 10_000))
    report(f"10,000 cases, {many:.2f} s, to 1,000 cases, {few:.2f} s", many / few, 12)
