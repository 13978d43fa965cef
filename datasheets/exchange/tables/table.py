"""A table: columns that mean something, and a row for each valve or case.

Every layout becomes one. In a form, or in a list across the columns, a "column" is a label and
a "row" is a case.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from common.files.cells import Cell, Rows
from common.files.footnotes import split_marks, units_in
from common.files.ledger import Doubt, Ledger
from common.files.texts import is_filled, split_heading
from datasheets.exchange.tables.headings import MAX_HEADING, Heading, by_its_unit, recognise, surest
from datasheets.exchange.tables.vocabulary import CONCEPTS, FOREIGN
from sizing.units import Kind
from sizing.words import fold

SKIP = Heading("")  # the correction that tells a column to be skipped
FLOWS = frozenset({"flow", "liquid_flow", "gas_flow", "heat_duty"})
PRESSURES = frozenset({"p1", "p2", "dp", "coil_dp"})
RESULTS = "result"  # the start of an exported heading that is not read back


class Layout(Enum):
    LIST = auto()
    ACROSS = auto()  # a column of the file for each valve, or case
    FORM = auto()


@dataclass(slots=True)
class Reading:
    """How to read a file: the names that are known whole, and what the user has corrected."""

    names: Mapping[str, str]
    corrections: Mapping[str, Heading] = field(default_factory=dict)  # by folded heading
    decimal: str = ""  # decided from the file, if empty


@dataclass(slots=True)
class Column:
    place: int
    text: str  # the heading as the file has it
    heading: Heading | None  # None for one that is skipped
    title: str = ""  # the part of `text` that stands over a group of columns
    cells: Sequence[Cell] = ()  # of the heading
    marks: tuple[str, ...] = ()  # of footnotes on the heading
    is_corrected: bool = False
    is_redundant: bool = False  # skipped since another column says the same
    doubts: list[Doubt] = field(default_factory=list)  # for each row that fills it
    recognised: Heading | None = field(init=False)  # before it was weighed against the others

    def __post_init__(self) -> None:
        self.recognised = self.heading

    @property
    def is_hidden(self) -> bool:
        return bool(self.cells) and bool(self.cells[-1].look.hidden)

    @property
    def is_struck(self) -> bool:
        return any(cell.look.is_struck for cell in self.cells)


def of_values(columns: list[Column]) -> list[tuple[Column, Heading]]:
    """Those that are read, and hold values rather than units."""
    return [
        (column, column.heading)
        for column in columns
        if column.heading and not column.heading.holds_units
    ]


def keys_of(columns: list[Column]) -> set[str]:
    return {heading.key for _column, heading in of_values(columns)}


def is_a_process(keys: set[str]) -> bool:
    """Whether they are enough for the columns to be about what a valve passes."""
    return bool(keys & FLOWS and keys & PRESSURES)


def _has_units_by_phase(text: str) -> bool:
    """As in "Flow (liquid m³/h, gas Nm³/h)"."""
    if text.count("/") < 2:
        return False
    return len({each.unit for each in units_in(text) if each.unit.kind is Kind.FLOW}) > 1


def _meaning(own: Sequence[str], filled: Sequence[str], names: Mapping[str, str]) -> Heading | None:
    text = " ".join(filled)
    if len(text) <= MAX_HEADING and _has_units_by_phase(text):
        return recognise(split_heading(text)[0], names)
    tries = [filled, own]
    # A title over the heading can be left out, unless it makes the column another thing's.
    # Nor is a lone K under a temperature the specific heat ratio.
    is_kelvin = fold(" ".join(own[1:])) == "k" and "temp" in fold(own[0])
    if len(own) > 1 and not is_kelvin and not FOREIGN.intersection(map(fold, own[0].split())):
        tries.append(own[1:])
    heading = surest(recognise(" ".join(parts), names) for parts in tries)
    # Under "Outlet", a temperature is the inlet's only if that title was never meant for it.
    is_outlets = any("out" in CONCEPTS.get(fold(word), ()) for word in text.split())
    if heading and is_outlets and not recognise(text, names):
        return heading._replace(sure=False)
    return heading or by_its_unit(text)


def column_under(
    place: int, own: Sequence[Cell], filled: Sequence[Cell], reading: Reading
) -> Column:
    """`own` are its heading's cells, and `filled` the same with the titles of its groups."""
    text = " ".join(" ".join(filled).split())
    if fold(text) in reading.corrections:
        corrected = reading.corrections[fold(text)]
        heading = None if corrected == SKIP else corrected
        return Column(place, text, heading, cells=filled, is_corrected=True)
    heading = _meaning(own, filled, reading.names)
    marked = [split_marks(cell) for cell in filled]
    marks = tuple(mark for each in marked for mark in each.marks)
    if marks:
        own_texts = [split_marks(cell).text for cell in own]
        unmarked = _meaning(own_texts, [each.text for each in marked], reading.names)
        # In "Pressure (1)" and "Pressure (2)" the numbers are the sides.
        heading = surest([unmarked, heading])
    title = " ".join(filled[0].split()) if len(filled) > 1 else ""
    return Column(place, text, heading, title, filled, marks)


@dataclass(slots=True)
class Table:
    ledger: Ledger  # of its worksheet
    reading: Reading
    layout: Layout
    columns: list[Column]
    body: Rows  # each as wide as `columns`
    notes: Rows = field(default_factory=list)  # titles and footnotes, which hold no values
    struck: Rows = field(default_factory=list)  # rows of values that are struck out
    doubts: list[Doubt] = field(default_factory=list)  # that all its cases rest on

    @property
    def is_an_export(self) -> bool:
        """Ours, in which "N/A" and "idem" are what someone typed."""
        return any(column.text.startswith(f"{RESULTS}_") for column in self.columns)

    def place_of(self, key: str) -> int | None:
        for column, heading in of_values(self.columns):
            if heading.key == key:
                return column.place
        return None

    def overlap(self, one: Column, other: Column) -> bool:
        """Whether any row fills both columns."""
        return any(is_filled(row[one.place]) and is_filled(row[other.place]) for row in self.body)

    def add_column(self, like: Column, heading: Heading | None, cells: Sequence[Cell]) -> Column:
        """One that the file does not have by itself, with a cell for each row."""
        column = Column(len(self.columns), like.text, heading, like.title, like.cells, like.marks)
        column.doubts = list(like.doubts)
        self.append(column, cells)
        return column

    def append(self, column: Column, cells: Sequence[Cell]) -> None:
        column.place = len(self.columns)
        self.columns.append(column)
        for row, cell in zip(self.body, cells, strict=True):
            row.append(cell)
