"""Which tags and cases a file has: none is dropped, merged or made up in silence."""

import pytest

from tests.support.workbooks import HEADINGS, doubts, values, valve, whole, xlsx

pytestmark = pytest.mark.once
HEAD = "Tag,Fluid,Flow,P1,P2\n"


@pytest.mark.parametrize("name", ["NA", "N/A", "-", "Total"])
def test_a_tag_may_have_any_name(name):
    assert values(whole(f"{HEAD}A,air,1,5,2\n{name},air,2,5,2"), "tag") == f"A; {name}"


@pytest.mark.parametrize(
    "rest",
    [
        "Total,,3,,",
        "Total,,3,10,4",
        "\nNotes:\n1,Flows include a margin",
        "\nChecked,AB,Approved,CD",
        "Prepared by:,AB,2026-01-05",
    ],
)
def test_what_stands_under_a_list_is_no_tag(rest):
    assert values(whole(f"{HEAD}A,air,1,5,2\n{rest}"), "tag") == "A"


@pytest.mark.parametrize(
    ("text", "read", "doubted"),
    [
        (f"{HEAD}FV-1,air,1,5,2\nFV-2,,,,\nFV-3,air,1,5,2", "FV-1 1; FV-3 1", ["A3"]),
        (f"{HEAD}FV-1,air,1,5,2\n,water,2,5,2", "FV-1 1; FV-1 2", ["B3 FV-1"]),
        (
            f"{HEAD}A,air,1,5,2\nB,air,2,5,2\nC,air,3,5,2\nA,air,4,5,2",
            "A 1; B 2; C 3; A 4",
            ["A5 A"],
        ),
        ("Rev,Tag,Flow,P1\nB,A,2,5\nA,A,1,5", "A 2", ["B2 A"]),
        ("Rev,Tag,Case,Flow,P1\nC,A,max,1,5\n0,A,max,2,5\nC,A,min,0.5,5", "A 2; A 0.5", ["B3 A"]),
        ("Tag,Flow,P1,Status\nA,1,5,Annullata", "A 1", ["D2 A"]),
        ("Tag,Q min,Q max,P1 min,P1 max\nA,,2,5,4", "A 2", ["D2 A"]),
        ("Tag,Q min,Q max,P1\nA,-,2,5", "A 2", []),
        ("Tag,Q min,Q max,P1\nA,Note 3,2,5", "A 2", ["B2 A"]),
        ("Tag,Q norm,Emergency flow,P1\nA,1,9,5", "A 1", ["C1 A"]),
        ("Tag,Flow,P1,Viskozita (cP)\nA,1,5,900", "A 1", ["D1 A"]),
        ("Tag,Bypass flow,P1\nA,1,5", "A 1", ["B1 A"]),
    ],
)
def test_a_guess_at_what_there_is_names_its_cell(text, read, doubted):
    found = whole(text)
    assert (values(found, "tag", "flow"), doubts(found)) == (read, doubted)


@pytest.mark.parametrize(
    ("headings", "row", "read", "is_doubted"),
    [
        ("Flow (t/h),P1", "20 / 60 / 75,5", "min 20 t/h 5; normal 60 t/h 5; max 75 t/h 5", False),
        ("Flow,P1", "75/60/20 t/h,4/5/6", "min 20 t/h 6; normal 60 t/h 5; max 75 t/h 4", False),
        ("Flow max/min,P1 min/max", "75/20,6/4", "min 20 6; max 75 4", False),
        ("Flow min/nor/max,P1", "-/60/75,5", "normal 60 5; max 75 5", False),
        ("Case,Flow,P1", "Nor/Max,60/75,5", "normal 60 5; max 75 5", False),
        ("Flow,P1", "50/80,5", "min 50 5; max 80 5", True),
        ("Flow min/nor/max,P1", "60,5", "? 60 5", True),
        ("Flow min/nor/max,P1", "60/75,5", "? 60/75 5", False),  # which sizing refuses
    ],
)
def test_several_values_in_one_cell(headings, row, read, is_doubted):
    found = whole(f"Tag,{headings}\nA,{row}")
    assert (values(found, "case", "flow", "p1"), len(doubts(found))) == (read, is_doubted)


def test_a_tag_that_only_an_earlier_revision_has():
    old = [HEADINGS, valve(flow=30), valve("FV-2"), valve("FV-3")]
    found = whole(xlsx({"Rev 0": [HEADINGS, valve(), valve("FV-3")], "Rev C": old}))
    assert values(found, "tag", "flow") == "FV-1 40 m3/h; FV-3 40 m3/h; FV-2 40 m3/h"
    assert doubts(found) == ["Rev 0!A2 FV-1", "Rev C!A3 FV-2"]


def test_sheets_that_each_have_a_part_of_a_valve():
    lines = [["Tag", "Body material", "Fail position"], ["FV-1", "WCB", "FC"], ["FT-9", "316", ""]]
    found = whole(
        xlsx({"Body": lines, "Summer": [HEADINGS, valve()], "Winter": [HEADINGS, valve(flow=9)]})
    )
    assert values(found, "case", "flow", "body_material") == "Summer 40 m3/h WCB; Winter 9 m3/h ?"
    assert doubts(found) == ["Body!A3"]


def test_a_sheet_may_be_named_after_its_valve():
    found = whole(xlsx({name: [HEADINGS[1:], valve()[1:]] for name in ("FV-1", "10-PV-2")}))
    assert values(found, "tag") == "FV-1; 10-PV-2"


def test_sheets_that_are_not_read_say_so_if_they_could_hold_valves():
    log = [["Time", "Flow (m3/h)", "Pressure (barg)"], ["08:00", 4, 5]]
    sheets = {
        "List": [HEADINGS, valve()],
        "Old": [HEADINGS, valve("FV-2")],
        "Pumps": [HEADINGS, valve("P-1")],
        "Log": log,
    }
    found = whole(xlsx(sheets, hidden_sheets=["Old"]))
    assert (values(found, "tag"), doubts(found)) == ("FV-1", ["Old!A1", "Pumps!A1"])


def test_a_plainer_list_above_a_fuller_one_is_read_too():
    text = "Tag,Flow t/h,dP bar\nA,1,2\n\nGas\nTag,Fluid,P1 barg,P2 barg,T °C,Flow Nm3/h\nB,air,5,2,20,9"
    assert values(whole(text), "tag", "flow") == "A 1 t/h; B 9 Nm3/h"


FORM = "Tag,{tag},,Service,Feed\n,Units,Min,Max\nFlow,t/h,1,{most}\nInlet pressure,barg,6,5\n"


@pytest.mark.parametrize(
    "text",
    [
        FORM.format(tag="FV-1", most=2) + "\n" + FORM.format(tag="FV-2", most=3),
        "FV-1 feed\nFlow min,1,t/h\nFlow max,2,t/h\nP1 min,6,barg\nP1 max,5,barg\n"
        "FV-2 feed\nFlow min,1,t/h\nFlow max,3,t/h\nP1 min,6,barg\nP1 max,5,barg",
        "Tag: FV-1\nFlow,min,1,max,2,t/h\nP1,min,6,max,5,barg\nTag: FV-2\nFlow,min,1,max,3,t/h\nP1,min,6,max,5,barg",
        "Tag,Parameter,Unit,Min,Max\nFV-1,Flow,t/h,1,2\n,P1,barg,6,5\nFV-2,Flow,t/h,1,3\n,P1,barg,6,5",
        "Tag,FV-1,,,Tag,FV-2,\n,Min,Max,,,Min,Max\nFlow (t/h),1,2,,Flow (t/h),1,3\nP1 (barg),6,5,,P1 (barg),6,5",
        "Tag,,,FV-1,FV-2\nFlow,min,t/h,1,1\n,max,t/h,2,3\nP1,min,barg,6,6\n,max,barg,5,5",
        ",,FV-1,,FV-2,\nParameter,Unit,Min,Max,Min,Max\nFlow,t/h,1,2,1,3\nP1,barg,6,5,6,5",
    ],
    ids=["stacked", "titled", "inline", "long", "side by side", "across", "across without a label"],
)
def test_layouts_with_labels(text):
    found = whole(text)
    read = values(found, "tag", "case", "flow", "p1").replace("bar(g)", "barg")
    assert (
        read
        == "FV-1 min 1 t/h 6 barg; FV-1 max 2 t/h 5 barg; FV-2 min 1 t/h 6 barg; FV-2 max 3 t/h 5 barg"
    )
    assert doubts(found) == []


def test_a_size_under_the_title_actuator_is_not_the_valves():
    text = FORM.format(tag="FV-1", most=2) + "ACTUATOR,,,BODY\nSize,700 cm2,,Size,DN50\nModel,3271"
    record = whole(text).records[0]
    assert (record["valve_size"], record.get("valve")) == (
        "DN50",
        None,
    )


@pytest.mark.parametrize(
    ("lines", "read", "doubted"),
    [
        ("Flow,t/h,1,2\nP1,barg,6,", "min 1 t/h 6 barg; max 2 t/h 6 barg", ["C4 FV-1"]),
        ("Flow,t/h,,2\nP1,barg,6,5", "max 2 t/h 5 barg", ["C4 FV-1"]),
        (
            "Flow,t/h,1,2\nP1,barg,6,5\nP1,barg,7,7",
            "min 1 t/h 6 barg; max 2 t/h 5 barg",
            ["C5 FV-1"],
        ),
    ],
)
def test_gaps_in_a_form(lines, read, doubted):
    found = whole(f"Tag,FV-1\n,Units,Min,Max\n{lines}")
    assert (values(found, "case", "flow", "p1"), doubts(found)) == (read, doubted)


@pytest.mark.parametrize(
    ("headings", "row", "wanted"),
    [
        (
            "Load (kW),EWT (°F),LWT (°F),WPD (ft)",
            "50,180,162,10",
            {"heat_duty": "50 kW", "delta_t": "10 K", "dp": "10 ftH2O"},
        ),
        ("Duty kW,Flow/return °C,Valve dP kPa", "50,70/50,9", {"t1": "70 degC", "delta_t": "20 K"}),
        (
            "Fluid,Flow l/s,Propylene glycol %,dP kPa",
            "CHW,1,25,9",
            {"fluid": "propylene glycol 25 %"},
        ),
        (
            "Massenstrom kg/h,Eintrittsdruck barü,Betriebstemperatur °C",
            "1,5,20",
            {"p1": "5 bar(g)", "t1": "20 degC"},
        ),
        ("flow_kg_h,p1_barg,line_size_in,Sch", "1,5,4,80", {"flow": "1 kg/h", "p1": "5 bar(g)"}),
        ("Flow t/h,P1 barg,Line size (in),Sch", "1,5,4,80", {"pipe_out": "4 in Sch 80"}),
        ("Flow (x1000 kg/h),P1 barg", "1,5", {"flow": "1 x1000 kg/h"}),  # which sizing refuses
    ],
)
def test_other_words(headings, row, wanted):
    (record,) = whole(f"Tag,{headings}\nA,{row}").records
    assert {key: record.get(key) for key in wanted} == wanted


def test_tags_under_an_unknown_heading_are_found_among_dittos():
    found = whole('Marca,Fluid,Flow,P1,P2\nVR-01,air,1,5,2\n",air,2,5,2\nVR-02,air,3,5,2')
    assert values(found, "tag") == "VR-01; VR-01; VR-02"


def test_names_that_may_be_valves_are_not_taken_as_cases_in_silence():
    rows = "Thing,Units,Brine,Feed\nFlow,t/h,10,20\nP1,barg,5,6\nP2,barg,2,3\nFluid,,water,water"
    found = whole(rows)
    assert (values(found, "case"), doubts(found)) == ("Brine; Feed", ["C1"])


@pytest.mark.parametrize(
    ("text", "doubted"),
    [
        ("Organo,Fluid,Flow,P1,P2\nFeed,air,1,5,2\nDrain,air,2,5,2", ["A2"]),
        ("Organo,Y101\nFluid,air\nFlow,1 kg/h\nP1,5 barg\nP2,2 barg", ["A1 Y101"]),
        ("Fluid,Flow,P1,P2\nair,1,5,2\nair,2,5,2", []),
    ],
)
def test_tags_that_were_not_found_are_asked_about(text, doubted):
    assert doubts(whole(text)) == doubted
