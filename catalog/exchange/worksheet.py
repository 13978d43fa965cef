"""One worksheet of a catalogue file: its layout, and its rows as cells under known columns."""

import re
from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.exchange.headings import (
    PER_TRAVEL,
    Column,
    find_headings,
    key_and_unit,
    travel_in_words,
)
from catalog.valves.building import TEXTS
from catalog.valves.typed import CAVITATION
from common.files import decimals
from common.files.body import body_of
from common.files.cells import Cell, Row
from common.files.errors import UnreadableFileError
from common.files.footnotes import RAISED_DIGITS, split_marks
from common.files.ledger import Ledger, Reason, Role, Use
from common.files.number_formats import as_shown
from common.files.seen import as_a_number_is_seen, doubt_hidden_rows
from common.files.texts import is_filled, split_heading, with_unit
from sizing.reading.curve import FACTORS
from sizing.words import fold

Cells = dict[Column, str]  # the filled cells of one row

_FLOW_UNITS = {"", "m3h", "mch", "gpm", "usgpm", "galmin", "usgalmin"}
_IN_DEGREES = re.compile(r"°|º|deg|grad|angle|angolo|rotation", re.I)
# These never reach a thousand, so a mark in them is a decimal mark.
_SMALL = (*FACTORS, "travel", *CAVITATION, "a_eta", "strouhal")
_COEFFICIENT_WITHIN = 5  # rows
_LONGEST_NAME = 60
_ABOUT_FIGURES = re.compile(
    r"[(\[][^)\]]*[)\]]|%|\b([kc]vs?|values?|valori|rated|flow|coeff\w*|table|tabella|of|at|vs"
    r"|per ?cent|travel|opening|open|and|by|size|for)\b",
    re.I,
)
_UNNAMED = re.compile(r"(sheet|foglio|tabelle|feuil|hoja) ?[0-9]*", re.I)


def check_flow_unit(heading: str, unit: str) -> None:
    """Refuses a coefficient in a unit of flow that is neither Kv's nor Cv's."""
    if "/" not in unit:
        return
    first_word = unit.split(maxsplit=1)[0]
    if fold(first_word.partition("·")[0]) not in _FLOW_UNITS:
        text = _("“%(name)s”: Kv must be in m³/h, and Cv in US gpm. Convert the column.")
        raise UnreadableFileError(text % {"name": heading})


class ValveTable:
    """Without headings it has no rows. Raises `UnreadableFileError` for headings it cannot use."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        worksheet = ledger.worksheet
        at, self.columns = (0, {}) if worksheet.is_hidden else find_headings(worksheet.rows)
        rows = worksheet.read_on() if self.columns else [Row(0)]
        self.headings = rows[at]
        self.titles = rows[:at]
        body = body_of(rows[at + 1 :], rows[max(0, at - 1) : at + 1], ledger)
        self.body = body.rows
        self.struck = body.struck
        for place in [place for place in self.columns if self.headings.at(place).look.is_struck]:
            del self.columns[place]
        keys = [column.key for column in self.columns.values()]
        # Whether each travel has a column, rather than a row.
        self.across = "travel" not in keys and keys.count("across") > 1
        if not self.across:
            self.columns = {place: c for place, c in self.columns.items() if c.key != "across"}
        elif "coefficient" not in keys:
            self._add_coefficient_column()
        self._check_repeats()
        self._check_units()
        self._note_headings()
        travel_words = self._travel_headings()
        if self.across and at > 0:
            travel_words += rows[at - 1]
        self.degrees = any(_IN_DEGREES.search(text) for text in travel_words)
        self.per_cent = any("%" in text or travel_in_words(text) for text in travel_words)

    def _note_headings(self) -> None:
        """And what is under those that are not read."""
        ledger = self.ledger
        if not self.columns:
            is_hidden = ledger.worksheet.is_hidden
            ledger.set_aside_for = Reason.HIDDEN_SHEET if is_hidden else Reason.OTHER_SHEET
            return
        above = self.titles[-1] if self.titles else Row(0)
        for place, column in self.columns.items():
            heading = self.headings.at(place) or above.at(place)
            ledger.note_all([heading], Use(Role.HEADING, column.key))
        ledger.set_aside(self.headings, Reason.NOT_UNDERSTOOD)
        ledger.set_aside((cell for row in self.titles for cell in row), Reason.TITLE)
        ledger.set_aside(ledger.worksheet.strays, Reason.STRAY)
        skipped = (
            cell for row in self.body for at, cell in enumerate(row) if at not in self.columns
        )
        ledger.set_aside(skipped, Reason.NOT_UNDERSTOOD)
        doubt_hidden_rows(self.body, ledger)

    @property
    def has_models(self) -> bool:
        return any(column.key == "valve" for column in self.columns.values())

    @property
    def range_name(self) -> str:
        """For valves that have no model: a title or the sheet's name, if it names anything."""
        texts = [max(row) for row in self.titles if len(set(filter(None, row))) == 1]
        names = (" ".join(_ABOUT_FIGURES.sub(" ", text).split()) for text in texts)
        name = next((name for name in names if any(map(str.isalpha, name))), "")
        own = self.ledger.worksheet.name
        return name[:_LONGEST_NAME].strip(" ,:–-") or ("" if _UNNAMED.fullmatch(own) else own)

    def _add_coefficient_column(self) -> None:
        """Finds it by what it holds, where no heading names it."""
        for row in self.body[:_COEFFICIENT_WITHIN]:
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
                check_flow_unit(self.headings.at(place), column.unit)
            _name, title_unit = split_heading(column.title)
            check_flow_unit(column.title, title_unit)

    def _travel_headings(self) -> list[str]:
        return [
            as_shown(self.headings.at(place))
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
                (row[place] for row in self.body), has_thousands=column.key not in _SMALL
            )
            for place, column in self.columns.items()
            if column.key not in (*TEXTS, "coefficient")
        }

    def _text(self, cell: Cell, column: Column) -> str:
        if column.key not in (*TEXTS, "valve_size") or cell.look.is_struck:
            return as_a_number_is_seen(cell, self.ledger, with_its_unit=column.key == "travel")
        self.ledger.doubt_of_its_look(cell)
        text = as_shown(cell)
        is_raised = text[-1] in RAISED_DIGITS or (column.key == "valve_size" and text[-1] == "*")
        return split_marks(text).text if is_raised else text

    def rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row's number and cells, with doubtful decimal marks settled."""
        marks = self._decimal_marks()
        file_marks = set().union(*marks.values())
        for row in self.body:
            cells = {}
            for place, column in self.columns.items():
                cell = row[place]
                if not is_filled(cell):
                    self.ledger.set_aside([cell], Reason.NO_VALUE)
                    continue
                self.ledger.note(cell, Use(Role.VALUE, column.key))
                text = self._text(cell, column)
                if place in marks and column.key not in _SMALL:
                    text = decimals.settled(text, file_marks, marks[place])
                if column.key == "travel" and (travel := travel_in_words(text)):
                    text = f"{travel} %"
                if text:
                    is_a_size = column.key == "valve_size"
                    cells[column] = str(with_unit(text, column.unit) if is_a_size else text)
            yield row.number, cells
