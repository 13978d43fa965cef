"""The comparison with the release lets additions through, and nothing else."""

import pytest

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
