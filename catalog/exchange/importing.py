"""Reads catalogue files: a row per valve and travel, or travels across the columns."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from catalog.exchange.headings import PER_TRAVEL, Column, find_headings, key_and_unit
from catalog.valves.building import TEXTS, Builder, TypedValve
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec
from common.files import decimals
from common.files.cells import body_rows, is_filled, split_heading, with_unit
from common.files.errors import UnreadableFileError
from common.files.reading import Rows, read_tables
from sizing.messages import Formatter
from sizing.reading.curve import FACTORS
from sizing.words import fold

MAX_VALVES = 20_000
_FLOW_UNITS = {"", "m3h", "mch", "gpm", "usgpm", "galmin", "usgalmin"}
_IN_DEGREES = re.compile(r"°|º|deg|grad|angle|angolo|rotation", re.I)
_ALL_SIZES = re.compile(
    r"\(?\b(for )?(all (sizes|models)|(per )?tutt[ei] (le|i) (taglie|misure|diametri|dn))\)?",
    re.I,
)
_SMALL = (*FACTORS, "travel", "xfz", "kc", "a_eta", "strouhal")


@dataclass(slots=True)
class CatalogueFile:
    specs: list[ValveSpec] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def _gist(text: str) -> list[object]:
    """50 is 50.0, but 1.0 is not 10."""
    parts = re.split(r"([0-9]+(?:[.,][0-9]+)?)", text)
    return [float(p.replace(",", ".")) if n % 2 else fold(p) for n, p in enumerate(parts)]


def _is_for_all(values: dict[str, tuple[int, str]]) -> bool:
    texts = (values[key][1] for key in ("valve", "valve_size", "coefficient") if key in values)
    # With a model beside it, "all sizes" is that model's.
    has_model = "valve" in values and not _ALL_SIZES.fullmatch(values["valve"][1])
    return "coefficient" in values and not has_model and any(map(_ALL_SIZES.search, texts))


class _Sheet:
    def __init__(self, name: str, rows: Rows, found: CatalogueFile, formatter: Formatter) -> None:
        self.name, self.found, self.formatter = name, found, formatter
        at, self.columns = find_headings(rows)
        self.body = list(body_rows(rows, at)) if self.columns else []
        self.heading = rows[at] if self.columns else []
        self.valves: dict[str, TypedValve] = {}
        keys = [column.key for column in self.columns.values()]
        self.across = "travel" not in keys and keys.count("across") > 1
        if not self.across:
            self.columns = {place: c for place, c in self.columns.items() if c.key != "across"}
        elif "coefficient" not in keys:
            self._find_coefficient_column()
        uses = Counter(
            c._replace(title="") if c.key == "across" else c.key for c in self.columns.values()
        )
        if twice := [use for use, count in uses.items() if count > 1]:
            name = twice[0] if isinstance(twice[0], str) else twice[0].unit
            raise UnreadableFileError(_("“%(name)s” is given twice. Remove one.") % {"name": name})
        for place, column in self.columns.items():
            if column.key.removeprefix("rated_") in ("kv", "cv"):
                self._check_unit(self.heading[place], column.unit)
            self._check_unit(column.title, split_heading(column.title)[1])
        found.skipped += [
            text for place, text in enumerate(self.heading) if text and place not in self.columns
        ]
        travel_words = [
            t
            for p, t in enumerate(self.heading)
            if self.columns.get(p, ("",))[0] in ("travel", "across")
        ]
        over = rows[at - 1] if at and self.across else []
        self.degrees = any(_IN_DEGREES.search(text) for text in (*travel_words, *over))
        self.per_cent = any("%" in text for text in (*travel_words, *over))

    def _check_unit(self, heading: str, unit: str) -> None:
        if "/" in unit and fold(unit.split(maxsplit=1)[0].partition("·")[0]) not in _FLOW_UNITS:
            text = _("“%(name)s”: Kv must be in m³/h, and Cv in US gpm. Convert the column.")
            raise UnreadableFileError(text % {"name": heading})

    def _find_coefficient_column(self) -> None:
        for _number, row in self.body[:5]:
            for place, text in enumerate(row):
                if place not in self.columns and key_and_unit(text)[0] in PER_TRAVEL:
                    self.columns[place] = Column("coefficient", "")
                    return

    def fail(self, row: int, text: str) -> None:
        place = _("Row %(row)s") % {"row": row}
        self.found.problems.append(
            f"{self.name}, {place}: {text}" if self.name else f"{place}: {text}"
        )

    def _cells(self) -> Iterator[tuple[int, dict[Column, str]]]:
        numeric = [p for p, c in self.columns.items() if c.key not in (*TEXTS, "coefficient")]
        marks = {
            place: decimals.marks_of_column(
                (row[place] for _number, row in self.body),
                has_thousands=self.columns[place].key not in _SMALL,
            )
            for place in numeric
        }
        file_marks = set().union(*marks.values())
        for number, row in self.body:
            cells = {}
            for place, column in self.columns.items():
                text = row[place]
                if place in marks and column.key not in _SMALL:
                    text = decimals.settled(text, file_marks, marks[place])
                if is_filled(text):
                    cells[column] = (
                        with_unit(text, column.unit) if column.key == "valve_size" else text
                    )
            yield number, cells

    def read(self) -> None:
        valve = None
        for number, cells in self._cells():
            values = {c.key: (number, text) for c, text in cells.items() if c.key != "across"}
            if self.across and _is_for_all(values):
                self._for_all(number, values["coefficient"][1], cells)
                continue
            if "valve" in values:
                valve = self.valves.setdefault(model_key(values["valve"][1]), TypedValve(number))
            if valve is None and not any(text[:1].isdigit() for text in cells.values()):
                continue  # a row of units
            if valve is None:
                self.fail(number, _("The model has no name."))
                continue
            self._take(valve, number, values, cells)

    def _take(
        self,
        valve: TypedValve,
        number: int,
        values: dict[str, tuple[int, str]],
        cells: dict[Column, str],
    ) -> None:
        travel = values.get("travel", (0, ""))[1]
        valve.degrees |= (self.degrees and not travel.endswith("%")) or travel.endswith(
            ("°", "deg")
        )
        valve.per_cent = not valve.degrees and (self.per_cent or travel.endswith("%"))
        if self.across:
            named = values.pop("coefficient", (0, ""))[1]
            for of in dict.fromkeys(c.of for c in cells if c.key == "across"):
                own = {column: text for column, text in cells.items() if column.of == of}
                self._across(valve, number, named or of, own)
        elif "travel" in values or (valve.points and values.keys() & {"kv", "cv"}):
            valve.points.append(
                {key: values.pop(key) for key in ("travel", *PER_TRAVEL) if key in values}
            )
        for key, value in values.items():
            name = f"rated_{key}" if key in ("kv", "cv") else key
            if _gist(valve.values.setdefault(name, value)[1]) != _gist(value[1]):
                text = _(
                    "“%(text)s” differs from this model's row %(row)s. Give each size a model"
                    " of its own."
                )
                self.fail(number, text % {"text": value[1][:60], "row": valve.values[name][0]})

    def _for_all(self, number: int, coefficient: str, cells: dict[Column, str]) -> None:
        """A factor printed once, under the sizes that share it."""
        coefficient = _ALL_SIZES.sub("", coefficient).strip(" ,-")
        key = key_and_unit(coefficient)[0]
        lacking = [
            valve
            for valve in self.valves.values()
            if key not in valve.values and not any(key in point for point in valve.points)
        ]
        if key not in FACTORS or not lacking:
            text = _("A row for all sizes must hold FL, xT or Fd, and stand under those sizes.")
            self.fail(number, text)
            return
        for valve in lacking:
            self._across(valve, number, coefficient, cells)

    def _across(
        self, valve: TypedValve, number: int, coefficient: str, cells: dict[Column, str]
    ) -> None:
        key, unit = key_and_unit(coefficient)
        self._check_unit(coefficient, unit)
        if key not in PER_TRAVEL:
            self.fail(number, _("Say which coefficient this row holds: Kv, Cv, FL, xT or Fd."))
            return
        for column, text in cells.items():
            if column.key == "across":
                point = next((p for p in valve.points if p["travel"][1] == column.unit), None)
                if point is None:
                    valve.points.append(point := {"travel": (number, column.unit)})
                if key in point:
                    self.fail(
                        number,
                        _("This model already has a row for %(name)s.") % {"name": coefficient},
                    )
                    return
                point[key] = (number, text)

    def build(self) -> None:
        for typed in self.valves.values():
            if self.across:  # makers leave the coefficient out at some travels
                typed.points = [p for p in typed.points if p.keys() & {"kv", "cv"}] or typed.points
            builder = Builder(typed)
            if spec := builder.build():
                self.found.specs.append(spec)
            for row, problem in builder.problems:
                self.fail(row, self.formatter.say(problem))


def read_catalogue(content: bytes, formatter: Formatter) -> CatalogueFile:
    """Every sheet that holds valves. Raises `UnreadableFileError` if none does."""
    found = CatalogueFile()
    tables = read_tables(content)
    sheets = [
        _Sheet(name if len(tables) > 1 else "", rows, found, formatter)
        for name, rows in tables.items()
    ]
    seen: set[str] = set()
    for sheet in sheets:
        sheet.read()
        for key in seen & sheet.valves.keys():
            sheet.fail(sheet.valves[key].row, _("This model is on an earlier sheet too."))
        seen |= sheet.valves.keys()
    if len(seen) > MAX_VALVES:
        raise UnreadableFileError(
            _("The file has more than %(limit)s valves. Split it.") % {"limit": MAX_VALVES}
        )
    if not seen and not found.problems:
        raise UnreadableFileError(
            _(
                "No valves were found. Name the columns valve, valve_size, travel and kv or cv, "
                "as in the template."
            )
        )
    for sheet in sheets:
        sheet.build()
    return found
