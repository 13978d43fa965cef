"""Lists in which a value could be put with the wrong unit, case or valve."""

import pytest

from common.files.errors import UnreadableFileError
from datasheets.exchange.lists import NAMES, read_list
from datasheets.exchange.tables.headings import recognise
from tests.support.cases import size_all


def read(text, *keys):
    records = read_list(text.encode()).records
    return "; ".join(" ".join(record.get(key, "?") for key in keys) for record in records)


@pytest.mark.parametrize(
    ("headings", "row", "wanted"),
    [
        ("P1,Pressure units,Pv (bara)", "6,barg,0.5", "6 barg 0.5 bar(a)"),
        ("P1,Pv (bara),Unit", "6,0.5,barg", "6 barg 0.5 bar(a)"),
        ("P1,U.M. pressione,Pv kPa", "6,bara,50", "6 bara 50 kPa"),
        ("P1,Pressure units,Pv", "6,bara,0.5", "6 bara 0.5 bara"),
        ("P1,Pressure units,Pv", "6,barg,0.5", "6 barg 0.5"),  # sizing asks for its unit
        ("P1,Unit,Pv,Unit", "6,barg,0.5,barg", "6 barg 0.5 barg"),
        ("P1 barg,Unit,Pv kPa,Unit", "90,psig,7,psia", "90 psig 7 psia"),
        ("P1 barg,P1 unit,Pv kPa", "90,psig,7", "90 psig 7 kPa"),
    ],
)
def test_a_shared_column_of_units_is_for_the_headings_without_one(headings, row, wanted):
    assert read(f"Tag,{headings}\nA,{row}", "p1", "vapour_pressure") == wanted


def test_a_column_of_units_that_is_not_used_is_named():
    found = read_list(b"Tag,P1 barg,dP kPa,Pressure units\nA,6,50,psi")
    assert (found.records[0]["dp"], found.skipped) == ("50 kPa", ["Pressure units"])


@pytest.mark.parametrize(
    ("headings", "wanted"),
    [
        ("Normal flow,Normal P1,Design flow,Design P1", "normal 5 8; Design 7 6"),
        ("Flow,P1,Flow Rated,P1 Rated", "normal 5 8; Rated 7 6"),
        ("Summer flow,Summer P1,Winter flow,Winter P1", "Summer 5 8; Winter 7 6"),
        ("Turndown flow,Turndown P1,Design flow,Design P1", "turndown 5 8; Design 7 6"),
        ("Flow,P1,Water flow,Water P1", "? 5 8"),
        ("Flow,P1,Pump flow,Pump P1", "? 5 8"),
    ],
)
def test_a_word_that_a_flow_shares_with_a_pressure_is_a_case(headings, wanted):
    text = f"Tag,Fluid,{headings},Design temperature\nA,air,5,8,7,6,200"
    assert read(text, "case", "flow", "p1") == wanted
    assert "200" not in read(text, "t1")


CENTRED = "Tag,Case,Flow\n,min,1\nA,normal,2\n,max,3\n"


def test_a_tag_on_the_middle_row_is_for_the_rows_around_it():
    text = CENTRED + ",min,4\nB,normal,5\n,max,6"
    assert read(text, "tag", "flow") == "A 1; A 2; A 3; B 4; B 5; B 6"


def test_centred_tags_with_uneven_cases_are_refused():
    with pytest.raises(UnreadableFileError, match="Row 6 could belong to more than one valve"):
        read(CENTRED + "B,normal,5\n,max,6\n,min,7\nC,normal,8")


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ('Tag;Case;Flow\nFV-1;min;1\n"""";max;idem', "FV-1 1; FV-1 1"),
        ("Item,Valve,Flow,P1\n1,FV-101,5,6", "FV-101 5"),
        ("Item,Valve,Flow,P1\nFV-101,Globe,5,6", "FV-101 5"),
        (",Liquid,Gas,\nTag,Flow,Flow,P1\nA,5,,6\nB,,7,6", "A 5; B 7"),
    ],
)
def test_tags_and_flows(text, wanted):
    assert read(text, "tag", "flow") == wanted


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Pressure differential ratio factor xT", "xt"),
        ("Pressure drop ratio factor (x_T)", "xt"),
        ("Liquid critical pressure ratio factor FF", "ff"),
        ("Liquid pressure recovery factor FL", "fl"),
        ("Valve style modifier Fd", "fd"),
        ("Rapp. calori spec.", "gamma"),
    ],
)
def test_the_long_names_of_the_factors(text, key):
    assert recognise(text, NAMES)[:2] == (key, "")


def test_a_case_may_be_named_by_its_flow():
    found = read_list(b"Tag,Case,Flow\nA,Portata minima,1\nA,Normal flow,2\nA,Qmax,3")
    assert [result["case"] for result in size_all(found.records)] == ["min", "normal", "max"]


def test_a_list_on_its_side():
    text = "Tag,A,B\nFlow kg/h,5,6\nP1 barg,7,8\nP2 barg,1,2"
    assert read(text, "tag", "flow", "p2") == "A 5 kg/h 1 bar(g); B 6 kg/h 2 bar(g)"


def test_a_gas_with_only_a_specific_gravity_is_told_what_to_do():
    text = b"Phase,Flow kg/h,P1 barg,P2 barg,T degC,specific_gravity,gamma\ngas,500,6,2,20,0.6,1.3"
    (result,) = size_all(read_list(text).records)
    assert "multiply it by 28.96" in result["error"]["message"]


def test_an_inch_mark_in_a_column_of_units_is_no_ditto():
    text = 'Tag;Flow;Unit;Valve size;Unit\nA;5;t/h;80;mm\nB;6;"""";4;""""'
    assert read(text, "flow", "valve_size") == '5 t/h 80 mm; 6 t/h 4 "'


@pytest.mark.parametrize(
    ("headings", "row", "phase"),
    [
        ("Liquid flow (kg/h),SG", "1500,0.6", "liquid"),
        ("Gas flow (kg/h),SG", "1500,0.6", "gas"),
        ("Flow (kg/h),SG", "1500,0.6", "?"),
        ("Liquid flow (kg/h),SG,Viscosity (cP)", "1500,0.6,0.011", "?"),
        ("Gas flow (kg/h),Density (kg/m3)", "1500,790", "?"),
    ],
)
def test_a_heading_tells_the_phase_unless_a_value_speaks_against_it(headings, row, phase):
    assert read(f"Tag,P1 barg,{headings}\nA,6,{row}", "phase") == phase
