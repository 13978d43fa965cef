"""Recognises a heading from its parts: quantity, side, case and unit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from common.files.texts import split_heading
from datasheets.exchange.tables import vocabulary
from datasheets.fields.registry import FIELDS, SECTION_FIELDS
from sizing.keys import CASE_KEYS
from sizing.reading.other_terms import PHASE_FLOWS
from sizing.units import Basis, Kind, Unit, find_unit
from sizing.words import fold

# The kind of unit that a column may have, by its key.
KINDS = {key: field.kind for key, field in FIELDS.items()} | {
    "pipes": Kind.LENGTH,
    "specific_gravity": Kind.DENSITY,  # "peso specifico, kg/m³"
    "coil_dp": Kind.PRESSURE,
    "return_temperature": Kind.TEMPERATURE,
    "flow_and_return": Kind.TEMPERATURE,
}
_BY_UNIT_ALONE = {
    Kind.FLOW: "flow",
    Kind.VISCOSITY: "viscosity",
    Kind.DENSITY: "density",
    Kind.POWER: "heat_duty",
}
_BESIDE_A_UNIT = frozenset({"liquid", "gas", "vapour", "design", "coil", "fluid"})
_OR = re.compile(r"\s*/\s*|\s(?:or|o|oder|ou)\s")
_HEADS = {"ft": "ftH2O", "feet": "ftH2O", "m": "mH2O"}  # a drop, as heating schedules give it
_CAMEL = re.compile(
    r"(?<=[a-z0-9]{2})(?=[A-Z][a-z])|(?<=[a-z]{3})(?=[A-Z0-9])|(?<=\b[pqt])(?=[A-Z])"
)
_A_FACTOR = re.compile(r"x?1[.,']?000|x?10\^?[36]|thousands?|millions?")
_SHORTEST_PART = 3  # letters of a word within a compound
_LONGEST_COMPOUND = 40
_OTHER_UNITS = ("%", "ma", "s", "g", "mm/s", "m/s2", "rms")
_NUMBERED_CASE = re.compile(r"\b(?:case|caso|cond\w*|point|punto)\.?\s*([0-9]{1,2})\b")
_MAX_UNIT_TOKENS = 3
MAX_HEADING = 200  # characters


class Heading(NamedTuple):
    """What a column holds."""

    key: str
    unit: str = ""
    case: str = ""  # or several, with slashes, where each cell has a value for each
    holds_units: bool = False  # the column has the units of `key`, or of a neighbour
    sure: bool = True  # every word of it was understood


class _Words(NamedTuple):
    """A heading's words, apart from its unit, by what they tell."""

    cases: list[str]
    basis: str  # "(g)", "(a)" or none
    rest: set[str]


def surest(readings: Iterable[Heading | None]) -> Heading | None:
    """The first that is sure, or else the first guess."""
    guess = None
    for heading in filter(None, readings):
        if heading.sure:
            return heading
        guess = guess or heading
    return guess


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...]:
    """The known words that make up a compound such as Eintrittsdruck; none if they do not."""
    if word in vocabulary.KNOWN:
        return (word,)
    for end in range(len(word) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
        if word[:end] in vocabulary.KNOWN:
            rest = word[end:]
            joined_by_s = rest[0] in "sn" and len(rest) > _SHORTEST_PART
            if others := _parts(rest) or (joined_by_s and _parts(rest[1:])):
                return (word[:end], *others)
    return ()


def _tokens(text: str) -> list[str]:
    """In lower case and without accents. A numbered case becomes a token such as "#2"."""
    text = unicodedata.normalize("NFKD", text.replace("º", "°")).casefold()
    text = text.replace("#/h", "lb/h").replace("#", " ")
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = _NUMBERED_CASE.sub(r" #\1 ", text)
    for pattern, word in vocabulary.PHRASES:
        text = pattern.sub(word, text)
    text = vocabulary.JOINED.sub(r"\1 \2", text)
    return [token for token in re.split(r"[\s_,;:()\[\]{}@=]+", text) if token.strip(".-–/*")]


def _units(tokens: list[str]) -> Iterator[tuple[list[str], str]]:
    """Each way to take a unit out of the tokens, the longest and last first; then none."""
    for length in range(_MAX_UNIT_TOKENS, 0, -1):
        for start in range(len(tokens) - length, -1, -1):
            own = tokens[start : start + length]
            # A database writes kg/h as kg_h.
            for text in dict.fromkeys((" ".join(own), "/".join(own))):
                if text in _OTHER_UNITS or any(find_unit(text, kind) for kind in Kind):
                    yield tokens[:start] + tokens[start + length :], text
    yield tokens, ""


def _with_basis(unit: Unit, basis: str) -> str:
    is_open = unit.kind is Kind.PRESSURE and unit.basis is Basis.PLAIN
    return unit.name + basis if is_open else unit.name


def _split(tokens: list[str]) -> Iterator[str]:
    for token in tokens:
        for word in filter(None, re.split(r"[./*–-]+", token)):
            yield from (len(word) <= _LONGEST_COMPOUND and _parts(word)) or (word,)


def words_of(text: str) -> list[str]:
    """As the vocabulary spells them."""
    return list(_split(_tokens(text[:MAX_HEADING])))


def _words(tokens: list[str]) -> _Words:
    cases = []
    basis = ""
    rest = set()
    for word in _split(tokens):
        if word in vocabulary.CASES:
            cases.append(vocabulary.CASES[word])
        elif word.startswith("#"):
            cases.append(word)
        elif word in vocabulary.BASES:
            basis = basis or vocabulary.BASES[word]
        else:
            rest.add(word)
    return _Words(list(dict.fromkeys(cases)), basis, rest)


def _concepts(words: _Words) -> set[str]:
    """Without those that only belong to the name of a case."""
    concepts = vocabulary.concepts_of(words.rest)
    if not concepts & {"dp", "drop"}:
        concepts.discard("coil")  # its flow and its temperature are the valve's too
    if "service" in concepts and concepts & {"pressure", "temperature", "flow", "fluid"}:
        concepts.discard("service")  # "Pression de service"
    if concepts & {"density", "sg", "viscosity", "temperature", "z"}:
        concepts.discard("case")  # "at operating conditions"
    if concepts & {"dp", "drop"}:
        concepts.discard("design")
    if words.cases:
        if concepts & {"pressure", "dp", "temperature"}:
            concepts.discard("flow")  # "Inlet pressure at max flow"
        if len(concepts) > 1:
            concepts.discard("case")
    return concepts


def _key_of(concepts: set[str]) -> str | None:
    for rule in vocabulary.RULES:
        if rule.needed <= concepts <= rule.needed | rule.optional:
            return rule.key
    return None


def _heat_duty(tokens: list[str], words: _Words, unit_text: str) -> Heading | None:
    """A "Duty" or a "Capacity" is one only by its unit."""
    if words.rest & vocabulary.HEAT and (power := find_unit(unit_text, Kind.POWER)):
        is_sure = words.rest <= vocabulary.KNOWN
        return Heading("heat_duty", power.name, "/".join(words.cases), sure=is_sure)
    return Heading("heat_duty") if not unit_text and "".join(tokens) in vocabulary.POWERS else None


def _meaning(tokens: list[str], unit_text: str) -> Heading | None:
    """The heading, if these tokens and this unit make one."""
    words = _words(tokens)
    if words.rest & vocabulary.FOREIGN:
        return None
    case = "/".join(words.cases)
    basis = words.basis
    if duty := _heat_duty(tokens, words, unit_text):
        return duty
    sure = all(word in vocabulary.CONCEPTS for word in words.rest)
    concepts = _concepts(words)
    if concepts >= {"pressure", "relative"}:
        basis = "(g)"
        concepts.remove("relative")

    holds_units = "unit" in concepts
    concepts.discard("unit")
    if holds_units and concepts <= {"pressure"}:
        shared_by = "pressure" if concepts else ""
        return Heading(shared_by, holds_units=True) if sure else None

    if concepts == {"in"} and find_unit(unit_text, Kind.TEMPERATURE) and len(unit_text) > 1:
        concepts.add("temperature")
    if concepts in ({"in"}, {"out"}) and find_unit(unit_text, Kind.PRESSURE):
        concepts.add("pressure")  # "Upstream (psig)"
    if not case and concepts in ({"flow", "design"}, {"flow", "rated"}):
        bare = Heading("flow", case="max", holds_units=holds_units, sure=False)
    elif concepts == {"pressure"}:
        bare = Heading("p1", case=case, holds_units=holds_units, sure=False)
    elif key := _key_of(concepts):
        bare = Heading(key, case=case, holds_units=holds_units, sure=sure)
    else:
        return None
    heading = _with_unit(bare, concepts, unit_text, basis)
    return _qualified(heading, words.rest) if heading and not holds_units else heading


def _qualified(heading: Heading, words: set[str]) -> Heading | None:
    """Words that most quantities can do without, but that make these another thing."""
    if any(map(_A_FACTOR.fullmatch, words)):
        return heading._replace(unit=f"× {heading.unit}")  # so that its cells are refused
    if heading.key == "gas_fraction" and words & vocabulary.BY_VOLUME:
        return heading._replace(unit="vol%")  # so that its cells are refused: ours is by mass
    is_standard = bool(words & vocabulary.STANDARD)
    is_a_number_of_its_own = "id" in words and heading.key == "valve_size" and not heading.unit
    if (
        is_a_number_of_its_own
        or words == {"id"}
        or (is_standard and heading.key in ("density", "gas_density"))
    ):
        return None
    if "loop" in words or (is_standard and heading.key == "specific_gravity"):
        return heading._replace(sure=False)  # good enough only where there is no other
    if not is_standard or heading.key != "flow":
        return heading
    if heading.unit == "m3/h" and not any(word.startswith("liq") for word in words):
        return heading._replace(unit="Sm3/h")
    unit = find_unit(heading.unit, Kind.FLOW)
    return heading if unit and unit.basis is not Basis.VOLUME else heading._replace(sure=False)


def _nominal_unit(concepts: set[str]) -> str:
    if "dn" in concepts:
        return "DN"
    return "NPS" if "nps" in concepts else ""


def _with_unit(heading: Heading, concepts: set[str], unit_text: str, basis: str) -> Heading | None:
    """None if the unit is not one for that quantity."""
    key = heading.key
    unit = _nominal_unit(concepts)
    if key in ("dp", "coil_dp"):
        unit_text = _HEADS.get(unit_text, unit_text)
    kind = KINDS.get(key)
    found = find_unit(unit_text, kind) if kind else None
    if found:
        # Such a field is printed as it is stored, so it gets "°C" and not "degC".
        is_printed = kind is Kind.TEMPERATURE and key in SECTION_FIELDS
        if not unit:
            unit = found.symbol if is_printed else _with_basis(found, basis)
        if key == "specific_gravity":
            key = "density"
    elif unit_text == "%" and key == "flow":
        unit = "%"  # of the normal one, or else refused
    elif unit_text == "ma" or (unit_text in _OTHER_UNITS and kind is None):
        unit = unit_text.replace("ma", "mA")
    elif unit_text and not (key in ("kv", "rated_kv") and find_unit(unit_text, Kind.FLOW)):
        return None
    return heading._replace(key=key, unit=unit)


def _spellings(text: str) -> Iterator[list[str]]:
    """Its tokens; and then those of inletPressure as two words."""
    yield _tokens(text)
    if (apart := _CAMEL.sub(" ", text)) != text:
        yield _tokens(apart)


def _readings(text: str) -> Iterator[tuple[list[str], str]]:
    return (reading for tokens in _spellings(text) for reading in _units(tokens))


def unknown_words(text: str) -> list[str]:
    """Those that a guess at the heading passed over."""
    passed_over = (
        sorted(_words(tokens).rest - vocabulary.KNOWN)
        for tokens, unit in _readings(text[:MAX_HEADING])
        if _meaning(tokens, unit)
    )
    return min(passed_over, key=len, default=[])


@lru_cache(maxsize=1024)
def by_its_unit(text: str) -> Heading | None:
    """A heading that is only a unit, such as "GPM", but for words such as "Max rate" or "Steam"."""
    for tokens, spelt in _units(_tokens(text[:MAX_HEADING])):
        words = _words(tokens)
        others = (vocabulary.CONCEPTS.get(word, {"?"}) for word in words.rest - vocabulary.STREAMS)
        says_no_more = all(concepts <= _BESIDE_A_UNIT for concepts in others)
        for kind, key in _BY_UNIT_ALONE.items():
            unit = find_unit(spelt, kind)
            if (
                unit
                and says_no_more
                and not words.rest & vocabulary.STANDARD
                and unit.name not in ("MW", "W", "TR")
            ):
                return Heading(key, unit.name, "/".join(words.cases), sure="rate" in words.rest)
    return None


def phase_named(text: str) -> str:
    """ "liquid" or "gas", for a heading such as "Vapour viscosity"; else nothing."""
    concepts = vocabulary.concepts_of(words_of(text))
    if "liquid" in concepts:
        return "liquid"
    return "gas" if concepts & {"gas", "vapour"} else ""


def unit_within(text: str) -> Unit | None:
    """The unit in a heading that is not understood, if it is of a kind that sizing reads."""
    kinds = (Kind.FLOW, Kind.PRESSURE, Kind.TEMPERATURE, Kind.DENSITY, Kind.VISCOSITY, Kind.POWER)
    for tokens, spelt in _units(_tokens(text[:MAX_HEADING])):
        for kind in kinds:
            if unit := find_unit(spelt, kind):
                return find_unit(_with_basis(unit, _words(tokens).basis), kind)
    return None


@lru_cache(maxsize=4096)
def _from_parts(text: str) -> Heading | None:
    best = surest(_meaning(tokens, unit) for tokens, unit in _readings(text))
    if best is None:
        return _one_of_several(text)
    if best.unit or best.sure:
        return best
    # A unit that we do not know is kept, so that its cells are refused by name.
    name, bracketed = split_heading(text)
    known = _from_parts(name) if bracketed else None
    if known and KINDS.get(known.key):
        return known._replace(unit=bracketed)
    return best


def _one_of_several(text: str) -> Heading | None:
    """Of "Viscosity / specific heat ratio [cP]", the one that its unit is for."""
    name, unit = split_heading(text)
    names = _OR.split(name)
    if len(names) < 2 or not vocabulary.FOREIGN.isdisjoint(words_of(name)):
        return None
    meant = [heading for each in names if (heading := _from_parts(each.strip()))]
    if len(meant) < 2 or any(heading.key not in CASE_KEYS for heading in meant):
        return None
    named = _from_parts(unit) if unit else None  # such as "SG"
    fitting = [
        heading._replace(unit=unit if is_its_unit else "")
        for heading in meant
        for kind in [FIELDS[heading.key].kind]
        for is_its_unit in [bool(kind and find_unit(unit, kind))]
        if is_its_unit or (named and named.key == heading.key) or not (unit or kind)
    ]
    is_open = not unit and any(heading.key == "molar_mass" for heading in meant)
    return fitting[0] if len({each.key for each in fitting}) == 1 and not is_open else None


def recognise(text: str, names: Mapping[str, str]) -> Heading | None:
    """`names` are whole headings, folded, that stand for a key as they are."""
    if not text or len(text) > MAX_HEADING:
        return None
    name, unit = split_heading(text)
    key = names.get(fold(name))
    # A "Gas flow" is the flow, unless its row has a liquid's too.
    if not key or (key in PHASE_FLOWS and name != key):
        return _from_parts(text)
    if not unit and "%" in name:
        unit = "%"
    kind = KINDS.get(key)
    if not unit or (kind and find_unit(unit, kind)) or unit.casefold() == "ma":
        return Heading(key, unit)
    # What is in the brackets may be no unit at all, as in "Flow (max)".
    parts = _from_parts(text)
    return parts if parts and parts.sure else Heading(key, unit)
