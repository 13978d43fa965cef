"""Finds the headings of a catalogue file, and what each column holds."""

import re
import unicodedata
from typing import NamedTuple

from common.files.cells import EMPTY, Cell, Rows
from common.files.footnotes import split_marks
from common.files.number_formats import as_shown
from common.files.texts import split_heading
from sizing.reading.curve import FACTORS
from sizing.units import Kind, find_unit
from sizing.words import fold

# Whole headings for a valve's travel, in a catalogue or a flow test.
TRAVEL_NAMES = (
    "stroke, opening, lift, angle, rotation, valve travel, valve opening, opening angle,"
    " disc angle, corsa, apertura, angolo, angolo di apertura"
)
_WORDS = {
    "valve": "model, valve model, modello, valvola, name, nome, code, codice",
    "maker": "manufacturer, make, costruttore, produttore, marca",
    "body_type": (
        "body, type, style, body style, valve type, valve style, tipo, tipo di valvola,"
        " tipo di corpo, corpo"
    ),
    "trim": "trim type, organi interni, otturatore",
    "flow_direction": "senso del flusso",
    "valve_size": (
        "size, nominal size, nominal diameter, body size, dn, nps, diametro, diametro nominale,"
        " dn valvola"
    ),
    "characteristic": "char, caratteristica, caratteristica inerente, inherent characteristic",
    "rangeability": "r, rangeabilita",
    "travel": f"{TRAVEL_NAMES}, open, degrees, gradi",
    "coefficient": "coeff, coefficiente, parameter, parametro, factor, quantity, grandezza",
    "rated_kv": "kvs, kv nominale",
    "rated_cv": "cvs, cv nominale",
    "inverse_sigma_c": "1/σ_c, 1/sigma_c",
    "stages": "number of stages, no. of stages, stage count, stadi, numero di stadi, n. stadi",
    "last_stage_ratio": "",
    "torque_factors": "fattori di coppia",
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
_WIDE_OPEN = re.compile(r"\b(f_?[ld]|x_?t)\s*(@|at|al)\s*100\s*%( open| travel)?$", re.I)
_SYMBOL = re.compile(r"\b([kc]_?v|f_?[ld]|x_?t)\b", re.I)
_A_SHARE = re.compile(
    r"(%|per ?cent|share|fraction)\W*(of |del |di )?(the )?(rated|nominal)|relativ|/\s*[kc]v"
    r"|%\s*(of|del|di)?\s*[kc]v|[kc]v( in)?\W*%\W*$",
    re.I,
)
PER_TRAVEL = ("kv", "cv", *FACTORS)
# Not any heading with a number in it: "Length ANSI 150" is no travel.
_TRAVEL_HEADING = re.compile(
    r"(?:(?P<of>[kc]v)|travel|stroke|lift|opening|angle|corsa|apertura|angolo|at|al?|h|[\W_])*?"
    r"(?P<travel>[0-9]{1,3}(?:[.,][0-9]+)?)(?:deg\w*|gradi|open|aperta|mm|[\W_º])*",
    re.I,
)

# In per cent.
_TRAVELS_IN_WORDS = {
    fold(words): travel
    for travel, spellings in {
        "0": "closed, shut, chiusa, chiuso, zu, fermée, cerrada",
        "25": "quarter, one quarter, un quarto",
        "50": "half, metà, mezza, halb",
        "75": "three quarters, three quarter, tre quarti",
        "100": "full, fully, wide, tutta, tutto, completamente, voll, pleine",
    }.items()
    for words in spellings.split(",")
}
_OPEN = re.compile(
    r"\b(?P<of>[kc]v)\b|\b(open\w*|travel|lift|stroke|at|apert\w+|corsa|offen|ouvert\w*|abierta)\b",
    re.I,
)
_A_FRACTION = re.compile(r"([1-9])[/⁄]([2-9]|10)")

_HEADINGS_WITHIN = 50  # rows
# Longer texts are kept from the patterns, which would be slow on them.
_LONGEST_SYMBOL_HEADING = 80
_LONGEST_TRAVEL_HEADING = 40
_LONGEST_TITLE = 200


class Column(NamedTuple):
    """What a column holds."""

    key: str  # or "across", for one travel where the travels run across the columns
    unit: str  # or that travel
    of: str = ""  # the coefficient, where a heading such as "Cv 20 %" names it
    title: str = ""  # the words above that `of` was taken from, if they end in its unit


def key_and_unit(text: str) -> tuple[str | None, str]:
    """The key that a heading names, if any, and its unit."""
    if len(text) < _LONGEST_SYMBOL_HEADING:
        text = _WIDE_OPEN.sub(r"\1", text)
    name, unit = split_heading(text)
    if not unit and _KEYS.get(fold(name.rpartition(",")[0])) in ("valve_size", "travel"):
        name, _comma, unit = map(str.strip, name.rpartition(","))
    if key := _KEYS.get(fold(name)):
        return key, unit
    symbol = _AROUND_A_SYMBOL.sub("", name)
    if not fold(symbol):  # as in "Flow coefficient (Cv)", where the brackets hold no unit
        symbol = unit
        unit = ""
    key = _KEYS.get(fold(symbol))
    if key in (*PER_TRAVEL, "rated_kv", "rated_cv"):
        return key, unit
    return None, unit


def travel_in_words(text: str) -> str | None:
    """In per cent, for "Half open", "¾" or "Wide open"."""
    if len(text) > _LONGEST_TRAVEL_HEADING:
        return None
    rest = unicodedata.normalize("NFKC", _OPEN.sub("", text)).strip(" -–()")
    fraction = _A_FRACTION.fullmatch(rest)
    if fraction and int(fraction[1]) <= int(fraction[2]):
        return f"{100 * int(fraction[1]) / int(fraction[2]):.4g}"
    return _TRAVELS_IN_WORDS.get(fold(rest))


def _column(rows: Rows, at: int, place: int) -> Column | None:
    heading = split_marks(_heading(rows, at, place)).text
    key, unit = key_and_unit(heading)
    if key:
        name, _unit = split_heading(heading)
        if not unit and fold(name) in ("dn", "nps"):
            unit = name.upper()
        return Column(key, unit)
    text = split_marks(as_shown(rows[at].at(place))).text
    if travel := travel_in_words(text):
        named = (match["of"] for match in _OPEN.finditer(text) if match["of"])
        return Column("across", f"{travel} %", of=fold(next(named, "")))
    if len(text) < _LONGEST_TRAVEL_HEADING and (match := _TRAVEL_HEADING.fullmatch(text)):
        return Column("across", match["travel"], of=fold(match["of"] or ""))
    return None


def _keys(columns: dict[int, Column]) -> list[str]:
    return [column.key for column in columns.values()]


def _columns(rows: Rows, at: int) -> dict[int, Column]:
    """The columns by place, if the row `at` is taken for the headings."""
    columns = {}
    for place in range(max(map(len, rows[max(0, at - 1) : at + 1]))):
        if column := _column(rows, at, place):
            columns[place] = column
    keys = _keys(columns)
    for place, column in list(columns.items()):
        # Without a coefficient, or beside another travel, a stroke is the valve's length of travel.
        is_length = keys.count("travel") > 1 and fold(column.unit) in ("mm", "in", "inches")
        if column.key == "travel" and (is_length or not {"kv", "cv"} & set(keys)):
            del columns[place]
        elif "valve" not in keys and fold(_heading(rows, at, place)) in ("type", "tipo"):
            columns[place] = Column("valve", "")
    return columns


def _cell(rows: Rows, at: int, place: int) -> Cell:
    return rows[at].at(place) if 0 <= at < len(rows) else EMPTY


def _heading(rows: Rows, at: int, place: int) -> Cell:
    """A heading over two rows has its names in the upper one."""
    return _cell(rows, at, place) or _cell(rows, at - 1, place)


def _symbol_in(text: str) -> str:
    """The one coefficient that a title names, unless its figures are shares of that."""
    text = text[:_LONGEST_TITLE]
    symbols = {fold(symbol) for symbol in _SYMBOL.findall(text)}
    return symbols.pop() if len(symbols) == 1 and not _A_SHARE.search(text) else ""


def _is_a_flow(unit: str) -> bool:
    return any(find_unit(word, Kind.FLOW) for word in unit.split()[:1])


def _under_titles(rows: Rows, at: int, columns: dict[int, Column]) -> dict[int, Column]:
    """Travels are those of the coefficient that stands over them, or else in the table's title."""
    # A title is a row with one text, which merged cells may repeat.
    titles = " ".join(max(row) for row in rows[:at] if len(set(filter(None, row))) == 1)
    title = titles if _symbol_in(titles) in ("kv", "cv") else ""
    named = dict(columns)
    travels = [place for place, c in columns.items() if c.key == "across" and not c.of]
    for place in travels:
        over = _cell(rows, at - 1, place)
        starts_a_group = over not in ("", _cell(rows, at - 1, travels[0]))
        if starts_a_group or _SYMBOL.search(over):
            title = over
        if symbol := _symbol_in(title):
            has_unit = _is_a_flow(split_heading(title)[1])
            named[place] = columns[place]._replace(of=symbol, title=title if has_unit else "")
    return named


def _is_headings(rows: Rows, at: int, needed: str) -> bool:
    keys = _keys(_columns(rows, at))
    has_data = {"kv", "cv", "rated_kv", "rated_cv"} & set(keys) or keys.count("across") > 1
    return needed in keys and bool(has_data)


def find_headings(rows: Rows) -> tuple[int, dict[int, Column]]:
    """The index of the last row of headings, and the columns by place: none, if there is no row."""
    # The last of a data row's numbers could pass for travels, so the first match wins.
    searched = range(min(len(rows), _HEADINGS_WITHIN))
    # A table of one range may have no column of models.
    found = (
        at for key in ("valve", "valve_size") for at in searched if _is_headings(rows, at, key)
    )
    at = next(found, None)
    if at is None:
        return 0, {}
    if _has_travels_below(rows, at):
        at += 1
    return at, _under_titles(rows, at, _columns(rows, at))


def _has_travels_below(rows: Rows, at: int) -> bool:
    """As where “Cv” spans a row of travels, which has no model of its own."""
    if at + 1 == len(rows):
        return False
    keys = _keys(_columns(rows, at + 1))
    is_free = all(c.key not in ("across", "travel") for c in _columns(rows, at).values())
    return is_free and bool({"valve", "valve_size"} & set(keys)) and keys.count("across") > 1
