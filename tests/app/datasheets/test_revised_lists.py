"""A list that is imported over stored tags: what its preview shows, asks and then does."""

from io import BytesIO

import openpyxl
import pytest

from common.files import limits
from datasheets.models import Tag
from tests.support.api import counts
from tests.support.forms import text_of
from tests.support.previews import cases, list_preview

HEAD = "tag,case,fluid,flow [m3/h],p1 [bar(a)],p2 [bar(a)],t1 [degC],density [kg/m3]\n"
SUMMER = "FV-1,Summer,diesel,10,5,4,20,840\n"
WINTER = "FV-1,Winter,diesel,20,5,4,20,840\n"
OTHER = "FV-2,normal,diesel,30,5,4,20,840\n"
GLOBE = "Globe DN150 Kvs 400 EQ"


@pytest.fixture
def revise(web, project, load):
    assert counts(load(HEAD + SUMMER + WINTER + OTHER)) == (2, 0, 0)
    return lambda text: list_preview(web, project, text)


def results(api, name="FV-1"):
    return api("get", f"tags/{Tag.objects.get(tag=name).pk}").json()["results"]


@pytest.mark.parametrize(("language", "shown"), [("en", "1.250 m³/h"), ("it", "1,250 m³/h")])
def test_a_new_tags_decimal_is_not_shown_as_thousands(web, project, language, shown):
    web.cookies["django_language"] = language
    preview = list_preview(web, project, "tag;flow;p1\nFV-9;1,250 m3/h;5,5 bar(a)")
    assert shown in text_of(preview.page, "entries")


def test_the_same_list_again_asks_nothing(revise):
    assert revise(HEAD + SUMMER + WINTER + OTHER).kinds == []


@pytest.mark.parametrize(
    "text",
    [
        HEAD + (SUMMER + WINTER).replace("diesel", "water").replace("840", ""),
        "tag,fluid\nFV-1,water",
    ],
    ids=["emptied", "no column"],
)
def test_water_is_not_sized_with_the_density_of_diesel(revise, api, text):
    preview = revise(text)
    assert "840 kg/m3 (Summer, Winter)" in text_of(preview.page, "fluid_changed")
    assert not preview.confirm()
    assert Tag.objects.get(tag="FV-1").fluid == "diesel"
    assert preview.confirm(fluid_changed="replace")
    # 10 m³/h at 1 bar: Kv = 10 √(998.4 / 999.1), where diesel's density gives 9.17
    assert results(api)[0]["kv"] == pytest.approx(9.996, abs=0.002)


def test_properties_can_be_kept_for_a_renamed_fluid(revise):
    preview = revise("tag,fluid\nFV-1,gas oil")
    assert preview.confirm(fluid_changed="keep")
    assert set(cases("density").values()) == {"840 kg/m3"}
    assert "FV-1: properties typed for the old fluid are still used." in preview.said


@pytest.mark.parametrize(("answer", "left"), [({}, "840 kg/m3"), ({"emptied": "replace"}, None)])
@pytest.mark.parametrize(
    "text",
    [
        HEAD + SUMMER.replace("840", "") + WINTER,
        "tag,case,flow,specific_gravity\nFV-1,Summer,10 m3/h,-\nFV-1,Winter,20 m3/h,0.84",
        '[{"tag": "FV-1", "case": "Summer", "density": null}]',
    ],
    ids=["cell", "alternative", "json"],
)
def test_an_emptied_cell_is_shown_and_cleared_only_if_asked(revise, text, answer, left):
    preview = revise(text)
    assert "Inlet density: 840 kg/m3 (Summer)" in text_of(preview.page, "emptied")
    assert preview.confirm(**answer)
    assert cases("density")["Summer"] == left
    assert cases("density", "FV-2") == {"normal": "840 kg/m3"}


def test_one_value_can_be_answered_apart_from_the_rest(revise):
    preview = revise(HEAD + (SUMMER + WINTER + OTHER).replace("840", ""))
    first, second = preview.page.context["groups"][0].rows
    assert (first.question.tag, second.question.tag) == ("FV-1", "FV-2")
    assert preview.confirm(emptied="replace", **{second.question.name: "keep"})
    assert (cases("density")["Winter"], cases("density", "FV-2")["normal"]) == (None, "840 kg/m3")


@pytest.mark.parametrize("answer", ["keep", "replace"])
def test_dropped_tags_and_cases_are_shown(revise, answer):
    preview = revise(HEAD + SUMMER)
    assert "FV-1 Case Winter" in text_of(preview.page, "dropped_case")
    assert "FV-2" in text_of(preview.page, "dropped_tag")
    assert preview.confirm(dropped_case=answer, dropped_tag=answer)
    is_kept = answer == "keep"
    assert ("Winter" in cases("flow")) is is_kept
    assert (Tag.everything.get(tag="FV-2").deleted is None) is is_kept


def test_a_list_of_descriptions_drops_and_adds_no_case(revise):
    preview = revise("tag,packing\nFV-1,PTFE\nFV-1,PTFE\nFV-2,PTFE")
    assert (preview.kinds, preview.confirm()) == ([], True)
    assert list(cases("flow")) == ["Summer", "Winter"]


def test_a_case_in_capitals_is_the_same_case(revise, load):
    assert counts(load("tag,case,flow\nFV-1,SUMMER,11 m3/h")) == (0, 1, 0)
    assert cases("flow") == {"Summer": "11 m3/h", "Winter": "20 m3/h"}


def test_a_case_with_other_punctuation_is_asked_about(revise):
    preview = revise("tag,case,flow\nFV-1,Sum-mer,11 m3/h")
    assert not preview.confirm()
    assert preview.confirm(which_case="new")
    assert list(cases("flow")) == ["Summer", "Winter", "Sum-mer"]


@pytest.mark.parametrize("name", ["FV 1", "fv-1", "FV-001", "F.V.1"])
def test_a_tag_spelt_another_way_is_asked_about(revise, name):
    preview = revise(f"tag,case,flow\n{name},Summer,11 m3/h")
    assert not preview.confirm()
    assert not preview.confirm(similar_tag="same")  # its changes have not been shown yet
    assert "10 m3/h → 11 m3/h" in text_of(preview.page, "entries")
    assert preview.confirm()
    assert (Tag.objects.count(), cases("flow")["Summer"]) == (2, "11 m3/h")


def test_it_may_be_another_tag_and_two_spellings_in_one_list_are_asked_about_too(revise):
    preview = revise("tag,case,flow\nPV-7,min,1 m3/h\nPV 7,max,2 m3/h")
    assert not preview.confirm()
    assert preview.confirm(similar_tag="new")
    assert (list(cases("flow", "PV-7")), list(cases("flow", "PV 7"))) == (["min"], ["max"])


@pytest.mark.parametrize(
    ("flows", "answer", "stored"),
    [
        ([7], "case:Winter", {"Summer": "10 m3/h", "Winter": "7 m3/h"}),
        ([7], "every", {"Summer": "7 m3/h", "Winter": "7 m3/h"}),
        ([7], "new", {"normal": "7 m3/h", "Summer": "10 m3/h", "Winter": "20 m3/h"}),
        ([7, 8], "order", {"Summer": "7 m3/h", "Winter": "8 m3/h"}),
    ],
)
def test_a_list_without_cases_asks_which_is_meant(revise, flows, answer, stored):
    preview = revise("tag,flow\n" + "".join(f"FV-1,{flow} m3/h\n" for flow in flows))
    assert not preview.confirm()
    assert preview.confirm(which_case=answer) or preview.confirm()
    assert cases("flow") == stored


def test_two_rows_cannot_be_given_one_case(revise):
    preview = revise("tag,flow\nFV-1,7 m3/h\nFV-1,8 m3/h")
    assert not any(preview.confirm(which_case="case:Summer") for _try in range(2))


def test_a_tag_with_only_a_normal_case_needs_no_case_column(revise):
    assert revise("tag,flow\nFV-2,7 m3/h").confirm()
    assert cases("flow", "FV-2") == {"normal": "7 m3/h"}


def test_a_wrong_value_that_was_accepted_stays_accepted_while_a_question_is_answered(revise):
    preview = revise("tag,case,p2\nFV 1,Summer,9 bar(a)")
    assert not preview.confirm(similar_tag="same")
    assert "some values are wrong" in text_of(preview.page, "held-back")
    assert not preview.send({"anyway": "on"})
    assert preview.confirm()
    assert cases("p2")["Summer"] == "9 bar(a)"


def test_a_program_is_asked_nothing(revise, load):
    assert counts(load("tag,fluid,flow\nFV 2,water,1 m3/h\nFV-1,water,7 m3/h")) == (1, 1, 0)
    assert cases("density") == {"normal": None, "Summer": "840 kg/m3", "Winter": "840 kg/m3"}
    preview = revise("tag,fluid\nFV-2,water")
    assert preview.web.post(preview.url, {"confirm": "1", "shown": "[]"}).status_code == 302
    assert Tag.objects.get(tag="FV-2").fluid == "water"


@pytest.mark.parametrize(
    ("stored", "listed", "left"),
    [
        ("density\n840 kg/m3", "t1\n200 degC", "Inlet density: 840 kg/m3"),
        ("phase,density\ngas,4 kg/m3", "p1\n20 bar(a)", "Inlet density: 4 kg/m3"),
        ("phase,density\ngas,4 kg/m3", "molar_mass\n44", "Inlet density: 4 kg/m3"),
        ("valve_size,rated_kv\nDN50,40", "valve_size\nDN80", "Rated Kv: 40"),
        ("fd\n0.46", "holes\n100", "0.46"),
    ],
)
def test_values_that_rest_on_a_changed_one_are_shown(web, project, load, stored, listed, left):
    def table(text):
        return "tag," + text.replace("\n", "\nFV-1,")

    load("tag,flow,p1,p2,t1\nFV-1,100 kg/h,5 bar(a),4 bar(a),20 degC")
    load(table(stored))
    assert left in text_of(list_preview(web, project, table(listed)).page, "outdated")


def test_a_liquids_density_does_not_rest_on_its_pressure(web, project, tag):
    assert list_preview(web, project, "tag,p1\nFV-1,9 bar(a)").kinds == []


@pytest.mark.parametrize(("answer", "fl", "warned"), [("keep", 0.9, True), ("replace", 0.6, False)])
def test_a_catalogue_valve_overrides_a_listed_factor_or_is_dropped(
    revise, load, api, answer, fl, warned
):
    load(f"tag,valve\nFV-2,{GLOBE}")
    preview = revise("tag,fl\nFV-2,0.6")
    assert f"not used; {GLOBE} supplies its own" in text_of(preview.page, "overridden")
    assert preview.confirm(overridden=answer)
    (result,) = results(api, "FV-2")
    assert result["fl"] == pytest.approx(fl, abs=0.06)
    assert ("overridden" in [warning["code"] for warning in result["warnings"]]) is warned
    assert ("FV-2: the catalogue valve overrides" in preview.said) is warned


def test_the_catalogue_valves_own_size_overrides_nothing(revise, load):
    load(f"tag,valve\nFV-2,{GLOBE}")
    assert "overridden" not in revise("tag,valve_size\nFV-2,6 in").kinds


def test_the_correction_of_a_very_long_heading_is_remembered(web, project, load):
    long, longer = "x" * 450, "x" * 451
    text = f"tag,p1 [barg],{long},{longer}\nFV-1,5,12,3\n"
    preview = list_preview(web, project, text)
    preview.send({f"meaning-{long}": "flow", f"unit-{long}": "t/h"})
    assert preview.confirm()
    assert load(text.replace("12", "13"))["skipped"] == [longer]
    assert cases("flow") == {"normal": "13 t/h"}


def test_no_worksheet_is_left_out_in_silence(load, monkeypatch):
    workbook, file = openpyxl.Workbook(write_only=True), BytesIO()
    for number in range(52):
        worksheet = workbook.create_sheet()
        worksheet.append(["tag", "flow", "p1"])
        worksheet.append([f"FV-{number}", "1 m3/h", "5 barg"])
    workbook.save(file)
    assert counts(load(file.getvalue())) == (52, 0, 0)
    monkeypatch.setattr(limits, "MAX_WORKSHEETS", 51)
    assert "more than 51 sheets" in load(file.getvalue())["errors"][0]["message"]
