"""A site's air pressure is stated once in a file, and holds for all its valves."""

import pytest

from tests.support.workbooks import doubts, values, whole, xlsx

pytestmark = pytest.mark.once
LIST = [["Tag", "Fluid", "Flow (kg/h)", "P1 (barg)", "P2 (barg)"], ["FV-1", "air", 100, 1, 0.5]]


def form(tag, *more):
    process = [["Fluid", "air"], ["Flow", "100 kg/h"], ["P1", "1 barg"], ["P2", "0.5 barg"]]
    return [["Tag", tag], *process, *more, []]


def test_a_title_block_is_for_each_form_under_it():
    title = [["Atmospheric pressure", "69 kPa(a)"], ["Viscosity", "0.02 cP"], []]
    found = whole(xlsx([*title, *form("FV-1"), *form("FV-2", ["Viscosity", "0.03 cP"])]))
    assert values(found, "atmosphere", "viscosity") == "69 kPa(a) 0.02 cP; 69 kPa(a) 0.03 cP"


def test_a_cover_sheet_lends_it_with_a_doubt():
    found = whole(xlsx({"Cover": [["Barometric pressure", "kPa(a)", 69]], "Valves": LIST}))
    assert (values(found, "atmosphere"), doubts(found)) == ("69 kPa(a)", ["Cover!C1 FV-1"])


def test_one_form_lends_it_to_the_others_with_a_doubt():
    sheets = {"A": form("FV-1", ["Atmospheric pressure", "69 kPa(a)"]), "B": form("FV-2")}
    found = whole(xlsx(sheets))
    assert values(found, "atmosphere") == "69 kPa(a); 69 kPa(a)"
    assert "FV-2" in doubts(found)[0]


@pytest.mark.parametrize(
    "note", [["Site altitude", "3,100 m"], ["The plant stands at an altitude of 2400 m."]]
)
def test_an_altitude_is_asked_about(note):
    assert doubts(whole(xlsx({"Cover": [note], "Valves": LIST}))) == ["Cover!A1 FV-1"]
    assert doubts(whole(xlsx([*LIST, [], note]))) == ["List!A4 FV-1"]
