"""Reads catalogue files: a row per valve and travel, or travels across the columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.building import TEXTS, Builder, TypedValve
from catalog.lookup import model_key
from catalog.spec import ValveSpec
from catalog.tables import decimals
from catalog.tables.cells import body_rows, is_filled, split_heading, with_unit
from catalog.tables.errors import UnreadableFileError
from catalog.tables.reading import Rows, read_tables
from sizing.messages import Voice
from sizing.reading.curve import FACTORS
from sizing.words import fold

MAX_VALVES = 20_000
_WORDS = {
    "valve": "model, valve model, modello, valvola, name, nome, code, codice",
    "maker": "manufacturer, make, costruttore, produttore, marca",
    "body_type": "body, type, style, tipo, tipo di corpo, corpo",
    "trim": "trim type, organi interni, otturatore",
    "flow_direction": "senso del flusso",
    "valve_size": "size, nominal size, body size, dn, nps, diametro, diametro nominale, dn valvola",
    "characteristic": "char, caratteristica, caratteristica inerente, inherent characteristic",
    "rangeability": "r, rangeabilita",
    "travel": (
        "stroke, opening, open, lift, corsa, apertura, degrees, angle, rotation, gradi, angolo"
    ),
    "coefficient": "coeff, coefficiente, parameter, parametro, factor, quantity, grandezza",
    "rated_kv": "kvs, kv nominale",
    "rated_cv": "cvs, cv nominale",
    **dict.fromkeys(("kv", "cv", *FACTORS, "xfz", "kc", "a_eta", "strouhal"), ""),
}
_KEYS = {
    fold(word): key for key, words in _WORDS.items() for word in (key, *words.split(",")) if word
}
# What makers print around a symbol: "Pressure recovery factor FL", "Flow coefficient (Cv)".
_AROUND_A_SYMBOL = re.compile(
    r"\b(flow|coeff\w*|liquid|pressure|recovery|factor|differential|drop|ratio|valve|style|modifier"
    r"|fattore|di|portata|recupero)\b",
    re.I,
)
_PER_TRAVEL = ("kv", "cv", *FACTORS)
# Not any heading with a number in it: "Length ANSI 150" is no travel.
_TRAVEL_HEADING = re.compile(
    r"(?:(?P<of>[kc]v)|travel|stroke|lift|opening|angle|corsa|apertura|angolo|at|al?|h|[\W_])*?"
    r"(?P<travel>[0-9]{1,3}(?:[.,][0-9]+)?)(?:deg\w*|gradi|open|aperta|mm|[\W_º])*",
    re.I,
)
_FLOW_UNITS = {"", "m3h", "mch", "gpm", "usgpm", "galmin", "usgalmin"}
_IN_DEGREES = re.compile(r"°|º|deg|grad|angle|angolo|rotation", re.I)
_SMALL = (*FACTORS, "travel", "xfz", "kc", "a_eta", "strouhal")


class Column(NamedTuple):
    key: str  # or "across", for one travel of the second layout
    unit: str  # or that travel
    of: str = ""  # the coefficient, where a heading such as "Cv 20 %" names it


@dataclass(slots=True)
class CatalogueFile:
    specs: list[ValveSpec] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def _key_and_unit(text: str) -> tuple[str | None, str]:
    name, unit = split_heading(text)
    if key := _KEYS.get(fold(name)):
        return key, unit
    rest = _AROUND_A_SYMBOL.sub("", name)
    symbol, unit = (rest, unit) if fold(rest) else (unit, "")
    key = _KEYS.get(fold(symbol))
    return key if key in (*_PER_TRAVEL, "rated_kv", "rated_cv") else None, unit


def _columns(rows: Rows, at: int) -> dict[int, Column]:
    columns = {}
    for place, text in enumerate(rows[at]):
        # A heading over two rows has its names in the upper one.
        upper = rows[at - 1][place] if at and place < len(rows[at - 1]) else ""
        name, (key, unit) = split_heading(text or upper)[0], _key_and_unit(text or upper)
        if key:
            columns[place] = Column(
                key, unit or (name.upper() if fold(name) in ("dn", "nps") else "")
            )
        elif len(text) < 40 and (match := _TRAVEL_HEADING.fullmatch(text)):
            columns[place] = Column("across", match["travel"], match["of"] or "")
    if not {"kv", "cv"} & {column.key for column in columns.values()}:
        # Without a coefficient beside it, a stroke is the valve's length of travel.
        return {place: column for place, column in columns.items() if column.key != "travel"}
    return columns


def _gist(text: str) -> list[object]:
    """50 is 50.0, but 1.0 is not 10."""
    parts = re.split(r"([0-9]+(?:[.,][0-9]+)?)", text)
    return [float(p.replace(",", ".")) if n % 2 else fold(p) for n, p in enumerate(parts)]


def _header(rows: Rows) -> tuple[int, dict[int, Column]]:
    def score(at: int) -> int:
        keys = [column.key for column in _columns(rows, at).values()]
        has_data = {"kv", "cv", "rated_kv", "rated_cv"} & set(keys) or keys.count("across") > 1
        return len(keys) + bool(rows[at][:1] and rows[at][0]) if "valve" in keys and has_data else 0

    # The last of a data row's numbers could pass for travels, so the first match wins.
    at = next((at for at in range(min(len(rows), 50)) if score(at)), None)
    return (0, {}) if at is None else (at, _columns(rows, at))


class _Sheet:
    def __init__(self, name: str, rows: Rows, found: CatalogueFile, voice: Voice) -> None:
        self.name, self.found, self.voice = name, found, voice
        at, self.columns = _header(rows)
        self.body = list(body_rows(rows, at)) if self.columns else []
        self.heading = rows[at] if self.columns else []
        self.valves: dict[str, TypedValve] = {}
        keys = [column.key for column in self.columns.values()]
        self.across = "travel" not in keys and keys.count("across") > 1
        if not self.across:
            self.columns = {place: c for place, c in self.columns.items() if c.key != "across"}
        elif "coefficient" not in keys:
            self._find_coefficient_column()
        if twice := [key for key in keys if key != "across" and keys.count(key) > 1]:
            raise UnreadableFileError(
                _("“%(name)s” is given twice. Remove one.") % {"name": twice[0]}
            )
        for place, column in self.columns.items():
            if column.key.removeprefix("rated_") in ("kv", "cv"):
                self._check_unit(self.heading[place], column.unit)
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
                if place not in self.columns and _key_and_unit(text)[0] in _PER_TRAVEL:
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
            if "valve" in values:
                valve = self.valves.setdefault(model_key(values["valve"][1]), TypedValve(number))
            if valve is None and not any(text[:1].isdigit() for text in cells.values()):
                continue  # a row of units
            if valve is None:
                self.fail(number, _("The model has no name."))
                continue
            travel = values.get("travel", (0, ""))[1]
            valve.degrees |= (self.degrees and not travel.endswith("%")) or travel.endswith(
                ("°", "deg")
            )
            valve.per_cent = not valve.degrees and (self.per_cent or travel.endswith("%"))
            if self.across:
                headed = next((column.of for column in cells if column.of), "")
                self._across(valve, number, values.pop("coefficient", (0, headed))[1], cells)
            elif "travel" in values or (valve.points and values.keys() & {"kv", "cv"}):
                valve.points.append(
                    {key: values.pop(key) for key in ("travel", *_PER_TRAVEL) if key in values}
                )
            for key, value in values.items():
                name = f"rated_{key}" if key in ("kv", "cv") else key
                if _gist(valve.values.setdefault(name, value)[1]) != _gist(value[1]):
                    text = _(
                        "“%(text)s” differs from this model's row %(row)s. Give each size a model"
                        " of its own."
                    )
                    self.fail(number, text % {"text": value[1][:60], "row": valve.values[name][0]})

    def _across(
        self, valve: TypedValve, number: int, coefficient: str, cells: dict[Column, str]
    ) -> None:
        key, unit = _key_and_unit(coefficient)
        self._check_unit(coefficient, unit)
        if key not in _PER_TRAVEL:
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
                self.fail(row, self.voice.say(problem))


def read_catalogue(content: bytes, voice: Voice) -> CatalogueFile:
    """Every sheet that holds valves. Raises `UnreadableFileError` if none does."""
    found = CatalogueFile()
    tables = read_tables(content)
    sheets = [
        _Sheet(name if len(tables) > 1 else "", rows, found, voice) for name, rows in tables.items()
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
