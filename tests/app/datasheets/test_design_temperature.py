"""The minimum design temperature, which shares its line with the design pressure and temperature."""

import pytest
from django.utils import translation

from datasheets.exchange.lists import read_list
from datasheets.fields.preferences import Preferences
from datasheets.sheet.checks import sheet_warnings
from datasheets.sheet.data import draft_of_records
from datasheets.sheet.line_texts import printed
from sizing.size import size_records
from tests.support.cases import WATER

KEYS = ("design_pressure", "design_temperature_min", "design_temperature")


def design_line(values, preferences=None):
    records = [WATER | dict(zip(KEYS, values, strict=True))]
    return printed(draft_of_records(records, size_records(records), None, preferences))["design"]


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (("10 bar(g)", "", "80 °C"), "10 bar(g) / 80 °C"),
        (("10 bar(g)", "", ""), "10 bar(g) / –"),
        (("10 bar(g)", "-29 °C", "80 °C"), "10 bar(g) / min. -29 °C, max. 80 °C"),
        (("", "-29 °C", ""), "– / min. -29 °C"),
    ],
)
def test_a_minimum_cannot_be_taken_for_the_maximum(values, text):
    assert design_line(values) == text


def test_it_follows_the_projects_units_and_language():
    values = ("", "-40 °C", "100 °C")
    assert design_line(values, Preferences("us", convert=True)) == "– / min. -40 °F, max. 212 °F"
    with translation.override("it"):
        assert design_line(("", "-28.9 °C", "")) == "– / min. -28,9 °C"


def test_it_needs_its_unit():
    (warning,) = sheet_warnings({"design_temperature_min": "-29"}, None)
    assert (warning.code, warning.key) == ("no_unit", "design_temperature_min")


@pytest.mark.parametrize(
    ("headings", "low", "high"),
    [
        ("design_temperature_min [°C],design_temperature [°C]", "-29 °C", "80 °C"),
        ("Min design temp (°C),Max design temp (°C)", "-29 °C", "80 °C"),
        ("Design temp min °C,Design temp °C", "-29 °C", "80 °C"),
        ("MDMT (°F),Design temperature (°F)", "-29 °F", "80 °F"),
        ("Minimum design metal temperature °C,Design T °C", "-29 °C", "80 °C"),
        ("Temp. progetto min °C,Temp. progetto max °C", "-29 °C", "80 °C"),
        ("Min design temp (°C),Unknown", "-29 °C", None),
    ],
)
def test_its_headings(headings, low, high):
    text = f"Tag,Flow m3/h,P1 barg,{headings}\nFV-1,10,5,-29,80"
    (record,) = read_list(text.encode()).records
    assert (record.get(KEYS[1]), record.get(KEYS[2])) == (low, high)


def test_under_a_title_of_its_own_it_has_two_ends():
    text = "Tag,Flow,P1,Design temperature,\n,,,Min,Max\n,m3/h,barg,°C,°C\nFV-1,10,5,-29,80"
    (record,) = read_list(text.encode()).records
    assert (record[KEYS[1]], record[KEYS[2]]) == ("-29 °C", "80 °C")


def test_one_that_is_repeated_under_each_case_is_no_minimum():
    text = (
        "Tag,Minimum,,,Maximum,,\n"
        ",Flow m3/h,P1 barg,Design temp °C,Flow m3/h,P1 barg,Design temp °C\n"
        "FV-1,10,5,80,20,4,80"
    )
    records = read_list(text.encode()).records
    assert [(each.get(KEYS[1]), each[KEYS[2]]) for each in records] == [(None, "80 °C")] * 2
