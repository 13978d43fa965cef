import re
import time
import timeit
from collections.abc import Callable
from pathlib import Path
from statistics import median

from tests.support.site import descendants


def best(work: Callable[[], object], number: int = 1, repeat: int = 7) -> float:
    """Seconds per call, in the quietest of several rounds."""
    return min(timeit.repeat(work, number=number, repeat=repeat)) / number


def each(work: Callable[[], object], count: int) -> list[float]:
    """Seconds for each of `count` calls, in rising order."""
    return sorted(timeit.repeat(work, number=1, repeat=count))


def plain_baseline() -> float:
    """Seconds per page of one WeasyPrint document: 10 pages, each a bordered 56 by 9 table."""
    from weasyprint import HTML

    rows = "".join(
        "<tr>" + "".join(f"<td>r{row} c{column}</td>" for column in range(9)) + "</tr>"
        for row in range(56)
    )
    html = (
        "<style>@page{size:A4;margin:8mm}table{width:100%;border-collapse:collapse;"
        "font:7pt sans-serif;break-after:page}td{border:0.3pt solid}</style>"
        + f"<table>{rows}</table>"
        * 10
    )
    rounds = []
    for _ in range(3):
        start = time.perf_counter()
        document = HTML(string=html).render()
        document.write_pdf()
        rounds.append((time.perf_counter() - start) / len(document.pages))
    return median(rounds)


def report(what: str, figure: float, limit: float, unit: str = "×") -> None:
    print(f"{what}: {figure:.3g} {unit} (limit {limit:g}){'' if figure <= limit else '  MISSED'}")


def peak_megabytes(pid: int) -> float:
    """The high-water mark of the largest process of its family. Linux only."""
    statuses = (Path(f"/proc/{each}/status").read_text() for each in descendants(pid))
    return max(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) for status in statuses) / 1024
