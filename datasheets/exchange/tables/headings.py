"""Recognises a heading from its parts: quantity, side, case and unit."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from common.files.cells import split_heading
from datasheets.exchange.tables import vocabulary
from datasheets.fields.registry import FIELDS, SECTION_FIELDS
from sizing.units import Basis, Kind, Unit, find_unit
from sizing.words import fold

# The kind of unit that a column may have, by its key.
_KINDS = {key: field.kind for key, field in FIELDS.items()} | {
    "pipes": Kind.LENGTH,
    "specific_gravity": Kind.DENSITY,  # "peso specifico, kg/m³"
}
_OTHER_UNITS = ("%", "ma", "s", "g", "mm/s", "m/s2", "rms")
_NUMBERED_CASE = re.compile(r"\b(?:case|caso|cond\w*|point|punto)\.?\s*([0-9]{1,2})\b")
MAX_HEADING = 200


class Heading(NamedTuple):
    key: str
    unit: str = ""
    case: str = ""
    holds_units: bool = False  # the column has the units of `key`, or of a neighbour
    sure: bool = True  # every word of it was understood


def _tokens(text: str) -> list[str]:
    text = unicodedata.normalize("NFKD", text.replace("º", "°")).casefold()
    text = text.replace("#/h", "lb/h").replace("#", " ")
    text = _NUMBERED_CASE.sub(r" #\1 ", "".join(c for c in text if not unicodedata.combining(c)))
    for pattern, word in vocabulary.PHRASES:
        text = pattern.sub(word, text)
    text = vocabulary.JOINED.sub(r"\1 \2", text)
    return [token for token in re.split(r"[\s_,;:()\[\]{}@=]+", text) if token.strip(".-–/*")]


def _units(tokens: list[str]) -> Iterator[tuple[list[str], str]]:
    """Each way to take a unit out of the tokens, the longest and last first; then none."""
    for length in (3, 2, 1):
        for start in range(len(tokens) - length, -1, -1):
            text = " ".join(tokens[start : start + length])
            if text in _OTHER_UNITS or any(find_unit(text, kind) for kind in Kind):
                yield tokens[:start] + tokens[start + length :], text
    yield tokens, ""


def _with_basis(unit: Unit, basis: str) -> str:
    is_open = unit.kind is Kind.PRESSURE and unit.basis is Basis.PLAIN
    return unit.name + basis if is_open else unit.name


def _meaning(tokens: list[str], unit_text: str) -> Heading | None:
    words = [word for token in tokens for word in re.split(r"[./*-]+", token) if word]
    cases = {
        vocabulary.CASES.get(word, word)
        for word in words
        if word in vocabulary.CASES or word[0] == "#"
    }
    basis = next((vocabulary.BASES[word] for word in words if word in vocabulary.BASES), "")
    rest = [
        w for w in words if w not in vocabulary.CASES and w not in vocabulary.BASES and w[0] != "#"
    ]
    concepts = set().union(*(vocabulary.CONCEPTS.get(word, ()) for word in rest))
    if len(cases) > 1 or vocabulary.FOREIGN.intersection(rest):
        return None
    if (
        cases
        and concepts >= {"flow"}
        and len(concepts) > 1
        and concepts & {"pressure", "dp", "temperature"}
    ):
        concepts.remove("flow")  # "Inlet pressure at max flow"
    if cases and len(concepts) > 1:
        concepts.discard("case")
    if concepts >= {"pressure", "relative"}:
        basis, concepts = "(g)", concepts - {"relative"}
    holds_units, sure = "unit" in concepts, all(word in vocabulary.CONCEPTS for word in rest)
    concepts.discard("unit")
    if holds_units and concepts <= {"pressure"}:
        return Heading("pressure" if concepts else "", holds_units=True) if sure else None
    if concepts in ({"in"}, {"out"}) and find_unit(unit_text, Kind.PRESSURE):
        concepts.add("pressure")  # "Upstream (psig)"
    if not cases and concepts in ({"flow", "design"}, {"flow", "rated"}):
        cases, concepts, sure = {"max"}, {"flow"}, False
    key = next(
        (k for k, needed, more in vocabulary.RULES if needed <= concepts <= needed | more), None
    )
    if concepts == {"pressure"}:
        key, sure = "p1", False
    if key is None:
        return None
    heading = _with_unit(
        Heading(key, "", min(cases, default=""), holds_units, sure), concepts, unit_text, basis
    )
    return _qualified(heading, set(rest)) if heading and not holds_units else heading


def _qualified(heading: Heading, words: set[str]) -> Heading | None:
    """Words that most quantities can do without, but that make these another thing."""
    if heading.key == "gas_fraction" and words & vocabulary.BY_VOLUME:
        return heading._replace(unit="vol%")  # so that its cells are refused: ours is by mass
    is_standard = bool(words & vocabulary.STANDARD)
    if words == {"id"} or (is_standard and heading.key in ("density", "gas_density")):
        return None
    if "loop" in words or (is_standard and heading.key == "specific_gravity"):
        return heading._replace(sure=False)  # good enough only where there is no other
    if not is_standard or heading.key != "flow":
        return heading
    if heading.unit == "m3/h" and not any(word.startswith("liq") for word in words):
        return heading._replace(unit="Sm3/h")
    unit = find_unit(heading.unit, Kind.FLOW)
    return heading if unit and unit.basis is not Basis.VOLUME else heading._replace(sure=False)


def _with_unit(heading: Heading, concepts: set[str], unit_text: str, basis: str) -> Heading | None:
    """None if the unit is not one for that quantity."""
    key = heading.key
    unit = "DN" if "dn" in concepts else "NPS" if "nps" in concepts else ""
    kind = _KINDS.get(key)
    if found := kind and find_unit(unit_text, kind):
        # Such a field is printed as it is stored, so it gets "°C" and not "degC".
        is_printed = kind is Kind.TEMPERATURE and key in SECTION_FIELDS
        unit = unit or (found.symbol if is_printed else _with_basis(found, basis))
        key = "density" if key == "specific_gravity" else key
    elif unit_text == "ma" or (unit_text in _OTHER_UNITS and kind is None):
        unit = unit_text.replace("ma", "mA")
    elif unit_text and not (key in ("kv", "rated_kv") and find_unit(unit_text, Kind.FLOW)):
        return None
    return heading._replace(key=key, unit=unit)


@lru_cache(maxsize=4096)
def _from_parts(text: str) -> Heading | None:
    found = list(filter(None, (_meaning(*split) for split in _units(_tokens(text)))))
    best = next((heading for heading in found if heading.sure), found[0] if found else None)
    if best and not best.unit and not best.sure and (bracketed := split_heading(text)[1]):
        # A unit that we do not know is kept, so that its cells are refused by name.
        known = _from_parts(split_heading(text)[0])
        return known._replace(unit=bracketed) if known and _KINDS.get(known.key) else best
    return best


def recognise(text: str, names: Mapping[str, str]) -> Heading | None:
    """`names` are whole headings, folded, that stand for a key as they are."""
    if not text or len(text) > MAX_HEADING:
        return None
    name, unit = split_heading(text)
    key, unit = names.get(fold(name)), unit or "%" * ("%" in name)
    is_unit = bool(key and (kind := _KINDS.get(key)) and find_unit(unit, kind))
    if key and (not unit or is_unit or unit.casefold() == "ma"):
        return Heading(key, unit)
    parts = _from_parts(text)
    return parts if parts and (parts.sure or not key) else Heading(key, unit) if key else None
