import pytest

from sizing.constants import KV_PER_CV
from sizing.fittings import Fittings
from tests.cases import load_csv, load_json, size

PUBLISHED = load_json("published-cases.json")
COMPUTED = [
    case
    for case in load_json("computed-cases.json")
    if not case["id"].startswith(("oil", "air", "water-air"))
]


def check(case, tolerance):
    result = size(case["input"])
    for key, expected in case["expected"].items():
        if key == "error":
            assert (result["error"]["code"], result["kv"]) == (expected, None)
        elif isinstance(expected, bool | str):
            assert result[key] == expected
        else:
            assert result[key] == pytest.approx(expected, rel=tolerance), key


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["id"])
def test_published_case(case):
    check(case, 0.005)


@pytest.mark.parametrize("case", COMPUTED, ids=lambda case: case["id"])
def test_computed_case(case):
    check(case, 0.001)


def test_all_printed_fitting_factors():
    rows = load_csv("fitting-factors.csv")
    assert len(rows) == 468
    for row in rows:
        pipe = 0.1 / float(row["d_over_pipe"])
        fittings = Fittings.between(0.1, pipe, pipe)
        kv = float(row["cv_per_d2_mm"]) * 100**2 * KV_PER_CV
        arguments = [kv, float(row["fl_or_xt"])] if row["fl_or_xt"] else [kv]
        ours = getattr(fittings, row["factor"])(*arguments)
        assert ours == pytest.approx(float(row["printed"]), abs=0.01), row


def test_the_three_coefficients():
    # By definition, Kv 1 passes 1 m³/h of water at 15 °C under 1 bar.
    result = size(
        {
            "phase": "liquid",
            "flow": "1 m3/h",
            "p1": "5 bar(a)",
            "dp": "1 bar",
            "specific_gravity": 1,
        }
    )
    assert result["kv"] == pytest.approx(1)
    assert result["cv"] == pytest.approx(1.156, rel=1e-3)
    assert result["av"] == pytest.approx(27.77e-6, rel=1e-3)
