"""The calculation record says where each input came from, and the sheet what was assumed."""

import pytest
from django.utils import translation

from catalog.valves.lookup import Catalogue, builtin_catalogue
from datasheets.fields.preferences import Preferences
from datasheets.sheet.calculation_record import CalculationRecord
from datasheets.sheet.data import draft_of_records
from datasheets.sheet.notes import all_notes
from sizing.keys import KEYS
from sizing.size import size_tag

WATER = {"flow": "10 m3/h", "p1": "5 bar(a)", "dp": "1 bar", "density": "1000 kg/m3"}
TRIM = {"rated_kv": 40, "characteristic": "linear"}


def inputs_of(record):
    """Each input's value and origin, by key."""
    results = size_tag([record], builtin_catalogue(), explain=True)
    rows = CalculationRecord([record], results, Preferences()).inputs()
    by_label = {row["label"]: row["cells"][0] for row in rows}
    return {key: by_label[known.label] for key, known in KEYS.items() if known.label in by_label}


def notes_of(record, language, catalogue=None):
    with translation.override(language):
        sheet = draft_of_records([record], size_tag([record], catalogue), None)
        return {note.name: note.text for note in all_notes(sheet)}


@pytest.mark.parametrize(
    ("typed", "origins"),
    [
        ({"fl": 0.8}, ("typed", "estimated", "assumed")),
        ({"xt": 0.5, "fd": 0.3}, ("estimated", "typed", "typed")),
        ({}, ("assumed", "assumed", "assumed")),
        ({"fl": 0.8, "xt": 0.5, "holes": 16}, ("typed", "typed", "calculated from geometry")),
        ({"style": builtin_catalogue().names("style")[0]}, ("valve style",) * 3),
        ({"valve": builtin_catalogue().names("valve")[60], "fl": 0.5}, ("catalogue",) * 3),
    ],
)
def test_the_origins_of_the_valves_factors(typed, origins):
    inputs = inputs_of(WATER | {"flow": "1 m3/h"} | typed)
    assert tuple(inputs[key][1] for key in ("fl", "xt", "fd")) == origins


@pytest.mark.parametrize(("key", "value"), [("cv", "12.5"), ("kv", "11"), ("travel", "35")])
def test_a_given_opening_is_shown_and_the_flow_is_not_called_typed(key, value):
    inputs = inputs_of(WATER | TRIM | {"flow": None, key: value})
    assert (inputs[key], inputs["flow"][1]) == ((value, "typed"), "calculated")


def test_an_opening_that_was_not_used_is_no_input():
    assert "cv" not in inputs_of(WATER | {"cv": "12.5"})


def test_what_follows_from_another_input_is_not_called_typed():
    inputs = inputs_of(WATER | {"density": None, "specific_gravity": "0.9"})
    assert inputs["specific_gravity"] == ("0.9", "typed")
    assert [inputs[key][1] for key in ("density", "p2", "ff")] == [
        "calculated", "calculated", "assumed",
    ]  # fmt: skip


@pytest.mark.parametrize(("language", "words"), [("en", "DN20 body"), ("it", "DN20 ipotizzato")])
def test_the_sheet_notes_an_assumed_body(language, words):
    syrup = WATER | {"flow": "1 m3/h", "dp": "3 bar", "viscosity": "10000 cP"}
    assert words in notes_of(syrup, language)["size_assumed_DN20"]


@pytest.mark.parametrize(("language", "words"), [("en", "at 40.5 °C"), ("it", "a 40,5 °C")])
def test_the_sheet_notes_a_teams_fluid_far_from_its_temperature(language, words):
    catalogue = Catalogue([], {"oil": {"density": "870 kg/m3", "t1": "40.5 °C"}})
    record = WATER | {"fluid": "Oil", "density": None, "t1": "280 °C"}
    assert words in notes_of(record, language, catalogue)["saved_fluid_temperature"]
