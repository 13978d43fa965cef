import pytest

from tests.support import validation
from tests.support.cases import load_json, size

PUBLISHED = load_json("published-cases.json")
COMPUTED = load_json("computed-cases.json")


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
    rows = list(validation.fitting_factors())
    assert len(rows) == 468
    assert [row for row in rows if abs(row.difference) > 0.01] == []


def test_every_row_of_the_validation_table_holds_and_the_page_is_current():
    rows = [row for rows in validation.tables().values() for row in rows]
    assert [row for row in rows if abs(row.difference) > row.tolerance] == []
    assert validation.PAGE.read_text() == validation.page()


def test_gas_noise_regimes_and_sound_power():
    examples = list(validation.noise_examples())
    assert len(examples) == 6
    for printed, jet, _level in examples:
        assert jet.regime == printed["regime"]
        assert jet.sound_power == pytest.approx(printed["sound_power_w"], rel=0.02)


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
