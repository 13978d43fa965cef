"""The words of lists in every language, and what their combinations mean.

Each language is one table in `words/`. All are used at once, since lists mix them.
"""

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

# English first: its phrases hold the symbols that the others build on.
_FILES = sorted(Path(__file__).with_name("words").glob("*.toml"), key=lambda at: at.stem != "en")
_LANGUAGES = [tomllib.loads(file.read_text("utf-8")) for file in _FILES]


def _in_order(name: str) -> list[str]:
    return [word for language in _LANGUAGES for word in language.get(name, "").split()]


def _meanings(name: str) -> dict[str, str]:
    """By word, from a section that lists the words of each meaning."""
    return {
        word: meaning
        for language in reversed(_LANGUAGES)
        for meaning, words in language.get(name, {}).items()
        for word in words.split()
    }


# Applied first, to the lower-case heading without accents: phrases that tokens would split wrongly.
PHRASES = tuple(
    (re.compile(pattern), f" {word} ")
    for language in _LANGUAGES
    for pattern, word in language.get("phrases", {}).items()
)
# Qmax, P1min, dPnor.
JOINED = re.compile(r"\b(q|w|f|t1?|p[12]?|dp)(min|max|norm?)\b")

CONCEPTS = {word: frozenset(meaning.split()) for word, meaning in _meanings("concepts").items()}
CASES = _meanings("cases")
BASES = _meanings("bases")
PHASES = _meanings("phases")
FLUIDS = _meanings("fluids")
# With one of these, a heading is about something else, whatever other words it has.
FOREIGN = frozenset(_in_order("foreign"))
STANDARD = frozenset(_in_order("standard"))
BY_VOLUME = frozenset(_in_order("by_volume"))
BY_MASS = frozenset(_in_order("by_mass"))
STREAMS = frozenset(_in_order("streams"))  # as in "Steam flow"
HEAT = frozenset(_in_order("heat"))
EQUIPMENT = frozenset(_in_order("equipment"))  # a sheet so named is not of control valves
POWERS = frozenset(_in_order("power"))  # whole headings that mean a heat duty, unit or no unit
PARAMETER_HEADINGS = frozenset(_in_order("parameter_headings"))
VALUE_HEADINGS = frozenset(_in_order("value_headings"))
TOTALS = frozenset(_in_order("totals"))
WITHDRAWN = frozenset(_in_order("withdrawn"))  # said of a row
OUTDATED = frozenset(_in_order("outdated"))  # said of a sheet
NOTE_TITLES = frozenset(_in_order("note_titles"))
TITLES = frozenset(_in_order("titles"))  # of a form's sections
SCENARIOS = frozenset(_in_order("scenarios"))  # cases that keep their own name
TAG_STAND_INS = _in_order("tag_stand_ins")
KNOWN = frozenset({*CONCEPTS, *CASES, *BASES, *FOREIGN, *STREAMS, *HEAT})


class Rule(NamedTuple):
    """A heading is for `key` if it has all the needed concepts, and no other but the optional."""

    key: str
    needed: frozenset[str]
    optional: frozenset[str]


# The first that fits decides.
RULES = tuple(
    Rule(key, frozenset(needed.split()), frozenset(optional.split()))
    for key, needed, optional in (
        ("tag", "tag", "valve size"),
        ("service", "service", "valve"),
        ("phase", "phase", "fluid in"),
        ("fluid", "fluid", ""),
        ("case", "case", "flow design"),
        ("flow", "flow", "fluid liquid gas vapour in valve required"),
        ("p1", "pressure in", "fluid valve"),
        ("p2", "pressure out", "fluid valve"),
        ("dp", "dp", "pressure drop valve required"),
        ("dp", "pressure drop", "valve required"),
        ("coil_dp", "coil dp", "pressure drop"),
        ("coil_dp", "coil drop", "pressure"),
        ("shutoff_dp", "shutoff", "dp pressure drop valve"),
        ("line_loss", "pipe drop", "pressure"),
        ("line_loss", "pipe dp", ""),
        ("design_pressure", "design pressure", "pipe"),
        ("design_temperature", "design temperature", "pipe"),
        ("atmosphere", "atmosphere", "pressure"),
        ("vapour_pressure", "vapour pressure", "in fluid liquid"),
        ("critical_pressure", "critical pressure", "fluid liquid"),
        ("t1", "temperature", "in fluid valve"),
        ("delta_t", "deltat", "temperature design fluid"),
        ("return_temperature", "returntemp", "temperature"),
        ("flow_and_return", "flowreturn", "temperature"),
        ("ethylene_glycol", "glycol ethylene", "fraction"),
        ("propylene_glycol", "glycol propylene", "fraction"),
        ("glycol", "glycol", "fraction"),
        ("api_gravity", "api", "sg density fluid liquid"),
        ("gas_gravity", "sg airone", "gas vapour fluid density relative"),
        ("gas_gravity", "density airone", "gas vapour fluid relative"),
        ("gas_gravity", "sg gas", "vapour density relative"),
        ("density", "density", "in fluid liquid"),
        ("gas_density", "density gas", "in vapour"),
        ("gas_density", "density vapour", "in"),
        ("specific_gravity", "sg", "in fluid liquid density relative"),
        ("specific_gravity", "density relative", "in fluid liquid"),
        ("viscosity", "viscosity", "in fluid liquid gas vapour"),
        ("molar_mass", "mw", "fluid gas vapour"),
        ("z", "z", "in gas fluid vapour"),
        ("gamma", "gamma", "in gas fluid"),
        ("gas_fraction", "fraction", "in gas vapour phase"),
        ("valve_size", "size", "valve dn nps"),
        ("pipe_in", "size in", "pipe dn nps schedule"),
        ("pipe_out", "size out", "pipe dn nps schedule"),
        ("pipe_in", "pipe in", ""),
        ("pipe_out", "pipe out", ""),
        ("pipes", "pipe size", "dn nps schedule in out"),
        ("schedule_in", "schedule in", "pipe"),
        ("schedule_out", "schedule out", "pipe"),
        ("schedules", "schedule", "pipe"),
        ("pipe_wall", "wall", "pipe out"),
        ("valve", "model", "valve"),
        ("body_material", "material valve", ""),
        ("pipe_material", "material pipe", ""),
        ("fail_position", "fail", "valve"),
        ("rated_kv", "rated kv", "valve"),
        ("rated_cv", "rated cv", "valve"),
        ("result", "required", "kv cv travel"),
        ("travel", "travel", "valve"),
        ("basis", "basis", "pressure in out"),
        ("time", "time", ""),
        ("vibration", "vibration", ""),
        *((name, name, "valve") for name in ("fl", "xt", "fd", "ff", "kv", "cv")),
    )
)


def concepts_of(words: Iterable[str]) -> set[str]:
    return {concept for word in words for concept in CONCEPTS.get(word, ())}
