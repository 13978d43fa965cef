"""Reducing 10,000 and 100,000 logged rows, from the file's bytes to the coefficients."""

import os
from functools import partial

import django
import numpy as np

from benchmarks.timing import best, report


def log_of(count: int) -> bytes:
    random = np.random.default_rng(0)
    drops = np.repeat(np.linspace(0.3, 5.5, 40), count // 40) * random.normal(1, 0.003, count)
    flows = 40 * np.sqrt(np.minimum(drops, 3.8)) * random.normal(1, 0.003, count)
    rows = (
        f"{n / 10:.1f},6.00,{dp:.4f},{q:.3f},20.1,{0.001 * dp**2:.5f}"
        for n, (dp, q) in enumerate(zip(drops, flows, strict=True))
    )
    return "\n".join(
        ["time [s],p1 [bar(a)],dp [bar],flow [m3/h],t1 [degC],vibration", *rows]
    ).encode()


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.support.settings"
    django.setup()
    from flowtests.readings.reduction import reduce_file

    assert reduce_file(log_of(10_000), {"fluid": "water"}).reductions[0].fl
    few, many = (
        best(partial(reduce_file, log_of(n), {"fluid": "water"}), repeat=3)
        for n in (10_000, 100_000)
    )
    report("100,000 rows", many, 5, "s")
    report("to 10,000 rows", many / few, 12)
