"""One worksheet of a catalogue file: its layout, and its rows as cells under known columns."""

import re
from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.exchange.headings import PER_TRAVEL, Column, find_headings, key_and_unit
from catalog.valves.building import TEXTS
from catalog.valves.typed import CAVITATION
from common.files import decimals
from common.files.cells import body_rows, is_filled, split_heading, with_unit
from common.files.errors import UnreadableFileError
from common.files.reading import Rows
from sizing.reading.curve import FACTORS
from sizing.words import fold

Cells = dict[Column, str]  # the filled cells of one row

_FLOW_UNITS = {"", "m3h", "mch", "gpm", "usgpm", "galmin", "usgalmin"}
_IN_DEGREES = re.compile(r"°|º|deg|grad|angle|angolo|rotation", re.I)
# These never reach a thousand, so a mark in them is a decimal mark.
_SMALL = (*FACTORS, "travel", *CAVITATION, "a_eta", "strouhal")
_COEFFICIENT_WITHIN = 5  # rows


def check_flow_unit(heading: str, unit: str) -> None:
    """Refuses a coefficient in a unit of flow that is neither Kv's nor Cv's."""
    if "/" not in unit:
        return
    first_word = unit.split(maxsplit=1)[0]
    if fold(first_word.partition("·")[0]) not in _FLOW_UNITS:
        text = _("“%(name)s”: Kv must be in m³/h, and Cv in US gpm. Convert the column.")
        raise UnreadableFileError(text % {"name": heading})


class Worksheet:
    """Without headings it has no rows. Raises `UnreadableFileError` for headings it cannot use."""

    def __init__(self, rows: Rows) -> None:
        at, self.columns = find_headings(rows)
        self.body = list(body_rows(rows, at)) if self.columns else []
        self.headings = rows[at] if self.columns else []
        keys = [column.key for column in self.columns.values()]
        # Whether each travel has a column, rather than a row.
        self.across = "travel" not in keys and keys.count("across") > 1
        if not self.across:
            self.columns = {place: c for place, c in self.columns.items() if c.key != "across"}
        elif "coefficient" not in keys:
            self._add_coefficient_column()
        self._check_repeats()
        self._check_units()
        travel_words = self._travel_headings()
        if self.across and at > 0:
            travel_words += rows[at - 1]
        self.degrees = any(_IN_DEGREES.search(text) for text in travel_words)
        self.per_cent = any("%" in text for text in travel_words)

    def _add_coefficient_column(self) -> None:
        """Finds it by what it holds, where no heading names it."""
        for _number, row in self.body[:_COEFFICIENT_WITHIN]:
            for place, text in enumerate(row):
                if place not in self.columns and key_and_unit(text)[0] in PER_TRAVEL:
                    self.columns[place] = Column("coefficient", "")
                    return

    def _check_repeats(self) -> None:
        uses = Counter(
            column._replace(title="") if column.key == "across" else Column(column.key, "")
            for column in self.columns.values()
        )
        for column, count in uses.items():
            if count > 1:
                name = column.unit if column.key == "across" else column.key
                text = _("“%(name)s” is given twice. Remove one.")
                raise UnreadableFileError(text % {"name": name})

    def _check_units(self) -> None:
        for place, column in self.columns.items():
            if column.key.removeprefix("rated_") in ("kv", "cv"):
                check_flow_unit(self.headings[place], column.unit)
            _name, title_unit = split_heading(column.title)
            check_flow_unit(column.title, title_unit)

    def _travel_headings(self) -> list[str]:
        return [
            self.headings[place]
            for place, column in self.columns.items()
            if column.key in ("travel", "across")
        ]

    def skipped(self) -> list[str]:
        """The headings of the columns that are not read."""
        return [
            text for place, text in enumerate(self.headings) if text and place not in self.columns
        ]

    def _decimal_marks(self) -> dict[int, set[str]]:
        """Those of each column of numbers, by place."""
        return {
            place: decimals.marks_of_column(
                (row[place] for _number, row in self.body), has_thousands=column.key not in _SMALL
            )
            for place, column in self.columns.items()
            if column.key not in (*TEXTS, "coefficient")
        }

    def rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row's number and cells, with doubtful decimal marks settled."""
        marks = self._decimal_marks()
        file_marks = set().union(*marks.values())
        for number, row in self.body:
            cells = {}
            for place, column in self.columns.items():
                text = row[place]
                if place in marks and column.key not in _SMALL:
                    text = decimals.settled(text, file_marks, marks[place])
                if not is_filled(text):
                    continue
                cells[column] = with_unit(text, column.unit) if column.key == "valve_size" else text
            yield number, cells
