"""The comparison with the release lets additions through, and nothing else."""

import pytest

from tests.support.released import numbers, sheets
from tests.support.released.comparing import differences, undeclared
from tests.support.released.declared import Declared

RELEASED = {"kv": 165.0, "choked": False, "cases": [{"z": None}], "rows": ["Flow 20", "Notes"]}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"new": 1, "cases": [{"z": None, "new": 2}]}, []),
        ({"kv": 165.00000001}, []),
        ({"kv": 165.000001}, ["x/kv: 165.0 became 165.000001"]),
        ({"kv": "165.0"}, ["x/kv: 165.0 became '165.0'"]),
        ({"choked": 0}, ["x/choked: False became 0"]),
        ({"cases": [{}]}, ["x/cases/0/z: removed"]),
        ({"cases": []}, ["x/cases: [{'z': None}] became []"]),
        ({"rows": ["Fluid", "Flow 20", "Notes"]}, ["x/rows: added Fluid"]),
        ({"rows": ["Flow 21", "Notes"]}, ["x/rows: removed Flow 20", "x/rows: added Flow 21"]),
    ],
)
def test_what_counts_as_a_difference(change, expected):
    assert list(differences(RELEASED, RELEASED | change, "x")) == expected


def test_a_declaration_excuses_only_what_it_matches():
    found = ["x/rows: added Fluid", "x/rows: added Fluid again", "x/kv: removed"]
    assert undeclared(found, [Declared(".*: added Fluid", "A new line.")]) == found[1:]


def test_a_difference_is_told_once():
    assert undeclared(["x: added B", "x: added A", "x: added B"], []) == [
        "x: added B",
        "x: added A",
    ]


def test_only_the_numbers_of_lines_go_back_to_the_releases(monkeypatch):
    monkeypatch.setattr(numbers, "_by_todays_number", lambda: {"22": "21"})
    note = "Line 22 is the liquid. Gas, kg/m³: 22."
    assert numbers.in_released_words(note) == "Line 21 is the liquid. Gas, kg/m³: 22."
    assert numbers.with_released_number("22 ≠ | Density | 22") == "21 ≠ | Density | 22"
    page = [
        (30, 13.24, "22", 15.85), (30, 19.4, "Density", 27), (30, 90, "22", 92.4),
        (35, 63, "22", 65.4),  # a value's second row
        (40, 11, "A", 12.5), (40, 13.24, "22", 15.85), (40, 16.1, "mm", 20),  # a note
    ]  # fmt: skip
    rows = sheets._page_rows([sheets.Word(*each) for each in page])
    assert rows == ["21 Density 22", "22", "A 22 mm"]
