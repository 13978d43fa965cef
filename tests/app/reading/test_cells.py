"""What a person sees of a cell, in every format, and what the reader makes of it."""

import pytest

from common.files import keeping
from common.files.errors import UnreadableFileError
from common.files.reading import read_worksheets
from datasheets.exchange.lists import from_worksheets
from tests.support.workbooks import (
    FORMATS,
    HEADINGS,
    Shown,
    cells,
    doubts,
    said,
    values,
    valve,
    whole,
    xlsx,
)

pytestmark = pytest.mark.once
in_every_format = pytest.mark.parametrize("save", FORMATS)


@in_every_format
@pytest.mark.parametrize(
    ("flow", "read", "is_doubted"),
    [
        (Shown(80, old="72 "), "80 m3/h", False),
        (Shown(80, raised="1"), "80 m3/h", False),
        (Shown(80, raised="a"), "80 m3/h", False),
        (Shown("80 m", raised="3"), "80 m3", False),
        (Shown("1.2×10", raised="3"), "1.2e3 m3/h", False),
        (Shown(10, raised="2"), "1e2 m3/h", True),
        (Shown(80, '0 "m³/h"'), "80 m3/h", False),
        (Shown(80, '0 "t/h"'), "80 t/h", True),
        (Shown(80, struck=True), "?", True),
    ],
)
def test_a_flow_as_it_is_shown(save, flow, read, is_doubted):
    found = whole(save([HEADINGS, valve(flow=flow)]))
    assert (values(found, "flow"), doubts(found)) == (read, ["List!C2 FV-1"] * is_doubted)


@in_every_format
def test_struck_and_hidden_rows_and_tags_in_a_format(save):
    struck = [Shown(each, struck=True) for each in valve("FV-2")]
    rows = [HEADINGS, valve(Shown(7, '"HV-"000')), struck, valve("FV-3")]
    found = whole(save(rows, hidden_rows=[3]))
    assert (values(found, "tag"), doubts(found)) == ("HV-007; FV-3", ["List!A4 FV-3"])


@in_every_format
def test_a_hidden_column_is_doubted_unless_another_shows(save):
    assert doubts(whole(save([HEADINGS, valve()], hidden_columns=[2]))) == ["List!C1 FV-1"]
    found = whole(save([[*HEADINGS, HEADINGS[2]], [*valve(), 55]], hidden_columns=[2]))
    assert (values(found, "flow"), doubts(found)) == ("55 m3/h", [])


@in_every_format
def test_a_merged_cell_is_for_all_its_rows(save):
    rows = [["Case", *HEADINGS], ["min", *valve(flow=10)], ["max", "", "", 40, "", 2, 30]]
    found = whole(save(rows, merged=[(1, 1, 2, 1), (1, 4, 2, 4)]))
    assert values(found, "tag", "p1") == "FV-1 4 barg; FV-1 4 barg"


def test_the_rows_under_a_struck_one_do_not_go_to_the_tag_above_it():
    struck = [Shown(each, struck=True) for each in ["min", *valve("FV-2")]]
    rows = [["Case", *HEADINGS], ["min", *valve()], struck, ["max", "", "", 50, 4, 2, 30]]
    found = whole(xlsx(rows))
    assert values(found, "tag", "flow") == "FV-1 40 m3/h; FV-2 50 m3/h"
    assert "List!B3 FV-2" in doubts(found)


@pytest.mark.parametrize(
    ("flow", "note", "read", "is_doubted"),
    [
        ("40 (1)", "(1) Includes 10 % margin", "40 m3/h", False),
        ("40 (1)", "Note 1: in kg/h", "40 kg/h", True),
        ("40*", "* 55 m3/h at start-up", "40 m3/h", True),
        ("40²", "2) For two valves in parallel", "40 m3/h", True),
        ("10²", "2 Estimated", "10 m3/h", True),
        ("5 (6)", "", "5 m3/h", True),
        ("40 (45)", "", "40 (45)", False),  # which sizing refuses
        ("40", "Gas flows are in Nm3/h", "40 m3/h", True),
        ("40", "Design pressure 16 barg. All flows in m³/h.", "40 m3/h", False),
        (Shown(40, comment="kg/h!"), "", "40 kg/h", True),
        (Shown(40, comment="asked process"), "", "40 m3/h", False),
        (Shown(12000, "#,##0,"), "", "12000 m3/h", True),
        (Shown(40, ";;;"), "", "40 m3/h", True),
    ],
)
def test_footnotes_and_comments(flow, note, read, is_doubted):
    found = whole(xlsx([HEADINGS, valve(flow=flow), [], [note]]))
    assert (values(found, "flow"), len(doubts(found))) == (read, is_doubted)


def test_units_that_only_a_title_gives():
    text = (
        "Flows: liquids in m3/h; gases in Nm3/h; steam in t/h\nAll pressures are gauge\n"
        "Tag,Fluid,Phase,Flow,P1 (bar),P2 (bar)\nA,oil,liquid,1,5,2\nB,air,gas,2,5,2\nC,steam,,3,5,2"
    )
    found = whole(text)
    assert values(found, "flow", "p2") == "1 m3/h 2 bar(g); 2 Nm3/h 2 bar(g); 3 t/h 2 bar(g)"
    assert doubts(found) == []


def test_a_formula_that_gives_zero_is_doubted_only_where_it_matters():
    def formulas(book, sheet):
        sheet.write_formula(1, 4, "=D2-1")
        sheet.write_formula(2, 4, "=D3-1", None, 3)

    found = whole(
        xlsx([HEADINGS, [*valve()[:4], "", 30], [*valve("FV-2")[:4], "", 30]], more=formulas)
    )
    assert (values(found, "p2"), doubts(found)) == ("=D2-1; 3 barg", ["List!E2 FV-1"])
    assert "never calculated" in said(found)


def test_a_line_break_is_one():
    assert cells(xlsx([["a\r\nb", "_x000D_"]])) == [["a\nb", "_x000D_"]]


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ('A,water,1\nB,",2\nC,",3\nD,oil,4', "A water 1; B water 2; C water 3; D oil 4"),
        ('A,water,1\nB,","\nC,oil,3', "A water 1; B water 1; C oil 3"),
        ('A,water,1\nB,oil,"\n', "A water 1; B oil 1"),
        ('A,",oil",1\nB,"oil,",2', "A ,oil 1; B oil, 2"),
        ('A,"\noil",1\nB,air,2', "A oil 1; B air 2"),
        ('="007",water,1', "007 water 1"),
    ],
)
def test_a_lone_quotation_mark_swallows_nothing(text, read):
    assert values(whole("Tag,Fluid,Flow\n" + text), "tag", "fluid", "flow") == read


def test_a_quotation_mark_that_an_inch_mark_closes_is_doubted():
    found = whole('Tag,Service,Flow,P1,P2\nA,"big,1,5,2\nB,line 4",2,5,2')
    assert doubts(found) == ["B2 A"]


def test_a_word_pushed_past_the_last_heading_is_doubted():
    assert doubts(whole("Tag,Flow,P1,Remarks\nA,1,5,6,ok")) == ["A2 A"]


def test_figures_beside_a_list_that_excel_saved_are_no_slip():
    found = whole("Tag,Flow,P1,,\nA,1,5,,77")
    assert (values(found, "flow", "p1"), doubts(found)) == ("1 5", [])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<html><table><tr><td>Tag", "web page"),
        (
            b"Pompa;Modell;Farbe\nP-1;7;rot",
            "From A1 on, understood: –. Not understood: “Pompa”, “Modell”",
        ),
    ],
)
def test_a_refusal_says_what_was_found(content, words):
    with pytest.raises(UnreadableFileError, match=words):
        whole(content)


def test_cells_that_were_kept_read_as_the_file_does():
    content = xlsx(
        [HEADINGS, valve(flow=Shown(80, old="72 ")), valve("FV-2", Shown(9, '0 "t/h"'))],
        hidden_rows=[1],
    )
    kept = from_worksheets(keeping.unpacked(keeping.packed(read_worksheets(content)), b""))
    assert values(kept, "flow") == "80 m3/h; 9 t/h"
    assert doubts(kept) == ["List!A2 FV-1", "List!C3 FV-2"]
