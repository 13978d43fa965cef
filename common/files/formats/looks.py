"""What the readers of workbooks share: from a cell's style and value to its look and text."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import NamedTuple

from common.files.cells import NUMBER, PLAIN, Hidden, Look, Run
from common.files.number_formats import shown_by
from common.files.runs import read_runs


class Style(NamedTuple):
    number_format: str
    is_date: bool
    of_a_number: Look
    of_a_text: Look

    @classmethod
    def of(cls, number_format: str, *, is_struck: bool, is_date: bool = False) -> "Style":
        shown = shown_by("" if is_date else number_format)
        number = Look(
            is_number=True,
            number_format=number_format if shown.tells_more else "",
            is_struck=is_struck,
            hidden=Hidden.FORMAT if shown.is_blank else "",
        )
        # Only a format with @ in its first part shows anything beside a text.
        is_for_text = "@" in number_format.partition(";")[0] and shown.tells_more
        text = Look(number_format=number_format if is_for_text else "", is_struck=is_struck)
        return cls(
            number_format,
            is_date,
            of_a_number=NUMBER if number == NUMBER else number,
            of_a_text=PLAIN if text == PLAIN else text,
        )

    def with_runs(self, runs: Sequence[Run]) -> tuple[str, Look]:
        """Each run has a font of its own, which goes before the cell's."""
        text, look = read_runs(runs)
        return text, look._replace(number_format=self.of_a_text.number_format)


def moment_text(value: date | time | timedelta) -> str:
    if isinstance(value, timedelta):
        return str(value)
    return value.isoformat().removesuffix("T00:00:00")
