"""The valve form's table of a curve as one field, so that it is merged like the others."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms

from sizing.reading.curve import FACTORS, MAX_ROWS

COLUMNS = ("travel", "kv", *FACTORS)


def as_text(rows: Iterable[Sequence[str]]) -> str:
    """A line for each row that is not empty, with a bar between its cells."""
    tidy = ([" ".join(cell.replace("|", "¦").split()) for cell in row] for row in rows)
    return "\n".join(" | ".join(row).rstrip(" |") for row in tidy if any(row))


def as_rows(text: str) -> list[list[str]]:
    rows = ([cell.strip() for cell in line.split("|")] for line in text.splitlines())
    return [(row + [""] * len(COLUMNS))[: len(COLUMNS)] for row in rows]


class CurveCells(forms.Widget):
    """Reads inputs named like curve-travel, which the form's template draws."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        if name in data:  # put there by a merge
            return str(data[name])
        columns = [data.getlist(f"{name}-{key}") for key in COLUMNS]
        lines = as_text(zip(*columns, strict=False)).splitlines()
        return "\n".join(lines[: MAX_ROWS + 1])  # one too many, so that the limit is reported

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return name not in data and f"{name}-travel" not in data
