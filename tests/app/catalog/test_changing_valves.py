"""An import or a form changes a valve only as it showed, and warns of what is unlikely."""

import pytest
from django.urls import reverse

from catalog.exchange.importing import read_catalogue
from catalog.models import Valve
from common.files.writing import as_workbook
from datasheets.models import Tag
from sizing.messages import Formatter
from tests.support.cases import DATA
from tests.support.commands import run
from tests.support.forms import text_of
from tests.support.markup import compact
from tests.support.steps import step
from tests.support.valves import fields_of, tag_with, upload

FILE = "valve,DN,kvs,characteristic,fl,xt\nA,50,40,linear,0.9,0.7\nB,50,25,linear,0.9,0.7"
SMALLER = FILE.replace("A,50,40", "A,50,32")


@pytest.fixture
def valve(web):
    web.post(upload(web, FILE))
    return Valve.objects.get(model="A")


def spec():
    return Valve.objects.get(model="A").spec()


@pytest.mark.usefixtures("blank_pdfs")
def test_the_preview_names_the_tags_and_what_they_lose(web, valve, project, owner, work):
    steps = ("check", "approve", "issue")
    for count in range(4):
        tag_with(valve, project, owner, f"FV-{count}", *steps[:count])
    tag_with(Valve.objects.get(model="B"), project, owner, "FV-9", "check")
    url = upload(web, SMALLER)
    page = web.get(url)
    assert text_of(page, "effects") == (
        "Tags that will be sized again: 4. Of these, going back to draft: 3."
        " A Field Before After Rated Kv 40 32 Tags that use it: Unit 100: FV-0"
        " Unit 100: FV-1 loses its check Unit 100: FV-2 loses its approval"
        " Unit 100: FV-3 issued, and becomes a draft"
    )
    for _click in range(2):
        assert web.post(url, fields_of(page, "confirm")).status_code == 302
    work()
    assert [tag.tag for tag in Tag.objects.exclude(state="draft")] == ["FV-9"]


def test_the_form_names_the_tags_that_it_has_put_back(web, valve, project, owner):
    tag_with(valve, project, owner, "FV-0")
    tag_with(valve, project, owner, "FV-1", "check")
    url = reverse("valve_edit", args=[valve.pk])
    typed = fields_of(web.get(url), "valve-form") | {"rated_kv": "32"}
    assert "gone back to draft: Unit 100: FV-1<" in compact(web.post(url, typed, follow=True).text)


def test_a_change_that_a_tag_does_not_feel_takes_no_signature(web, valve, project, owner):
    tag_with(valve, project, owner, "FV-1", "check")
    page = web.get(upload(web, FILE.replace("0.7", "0.6")))  # x_T, and the tag has a liquid
    assert "again: 1. Of these, going back to draft: 0." in text_of(page, "effects")


@pytest.mark.parametrize("meanwhile", ["edited", "signed", "other edited", "added"])
def test_a_change_since_the_preview_asks_again(web, valve, project, owner, meanwhile):
    tag = tag_with(valve, project, owner, "FV-1")
    url = upload(web, SMALLER + "\nC,50,16,linear,0.9,0.7")
    form = fields_of(web.get(url), "confirm")
    if meanwhile == "signed":
        step(tag, "check", owner)
    else:
        model = {"edited": "A", "other edited": "B", "added": "C"}[meanwhile]
        web.post(upload(web, f"valve,DN,kvs,characteristic\n{model},50,36,linear"))
    page = web.post(url, form)
    assert "Nothing is imported yet" in page.text
    assert spec().rated_kv != 32
    web.post(url, fields_of(page, "confirm"))
    assert spec().rated_kv == 32


def curve(*kvs):
    blank = {f"curve-{key}": ["", ""] for key in ("fl", "xt", "fd")}
    return blank | {"curve-travel": ["50", "100"], "curve-kv": kvs, "rated_kv": ""}


def test_two_saves_of_the_form_are_merged(web, valve):
    url = reverse("valve_edit", args=[valve.pk])
    form = fields_of(web.get(url), "valve-form")
    web.post(url, form | curve("12", "44"))
    for _click in range(2):
        assert web.post(url, form | {"maker": "Mine"}).status_code == 302
    assert (spec().type.maker, [point.kv for point in spec().points]) == ("Mine", [12, 44])
    assert Valve.objects.get(model="A").version == 3


@pytest.mark.parametrize(
    ("theirs", "mine", "rated"),
    [
        (curve("12", "44"), curve("12", "48"), 48),
        ({"rated_kv": "44"}, {"rated_kv": "48"}, 48),
        ({"coefficient": "cv"}, {"rated_kv": "48"}, 48),  # typed as a Kv, so never read as a Cv
    ],
)
def test_two_changes_of_the_capacity_are_asked_about(web, valve, theirs, mine, rated):
    url = reverse("valve_edit", args=[valve.pk])
    form = fields_of(web.get(url), "valve-form")
    web.post(url, form | theirs)
    saved = spec()
    page = web.post(url, form | mine)
    assert ("48" in text_of(page, "clashes"), spec()) == (True, saved)
    web.post(url, fields_of(page, "valve-form"))
    assert spec().rated_kv == rated


def test_a_double_click_adds_or_deletes_once(web):
    form = fields_of(web.get(reverse("valve_new")), "valve-form")
    form |= {"valve": "A", "valve_size": "DN50"} | curve("10", "40")
    (page,) = {web.post(reverse("valve_new"), form).url for _click in range(2)}
    assert {web.post(f"{page}delete/", {"once": "a"}).status_code for _click in range(2)} == {302}


# The limit is F_L Kv = 0.1 d², which is Kv 278 here.
@pytest.mark.parametrize(("kv", "is_warned"), [(270, False), (400, True)])
def test_a_rated_kv_that_the_size_cannot_have(web, kv, is_warned):
    url = upload(web, FILE.replace("A,50,40", f"A,50,{kv}"))
    pages = [web.get(url)]
    web.post(url)
    address = Valve.objects.get(model="A").get_absolute_url()
    pages += [web.get(address), web.get(f"{address}edit/")]
    assert [f"reaches Kv {kv}" in page.text for page in pages] == [is_warned] * 3


def test_a_rotary_valve_with_a_globes_body_and_factors_is_warned_of():
    found = read_catalogue(b"valve,DN,body,angle,kv\nA,50,globe,30,9\n,,,90,60", Formatter())
    assert ["not a rotary one" in found.warnings[0], "chokes sooner" in found.warnings[1]] == [1, 1]


def test_a_worksheet_without_valves_is_named(web, tmp_path):
    rows = [line.split(",") for line in FILE.splitlines()]
    book = as_workbook({"Globes": rows, "Balls": [["Art.", "Flow"], ["X", "5"]], "Empty": [[""]]})
    warning = "No valves were found on the worksheet “Balls”, so it is skipped."
    assert text_of(web.get(upload(web, book)), "doubts") == warning
    (tmp_path / "valves.xlsx").write_bytes(book)
    assert warning in run("size", DATA / "valve-list.csv", "--catalog", tmp_path / "valves.xlsx")[2]


def test_repeated_models_are_named_in_the_order_of_their_rows():
    rows = [["valve", "DN", "kvs", "characteristic"]]
    rows += [[f"V{number}", "50", "40", "linear"] for number in range(8)]
    problems = read_catalogue(as_workbook({"A": rows, "B": rows}), Formatter()).problems
    assert [text.split(":")[0] for text in problems] == [f"B, Row {n}" for n in range(2, 10)]


@pytest.mark.parametrize("heading", ["inverse_sigma_c", "1/σ_c", "1/σc [-]", "1/sigma_c"])
def test_k_c_and_the_inverse_of_sigma_c_each_have_a_column(web, heading):
    web.post(upload(web, f"valve,DN,kvs,characteristic,Kc,{heading}\nA,50,40,linear,0.65,0.425"))
    assert (spec().kc, spec().inverse_sigma_c) == (0.65, 0.425)
    exported = web.get(reverse("valve_export"), {"format": "csv"}).content
    assert read_catalogue(exported, Formatter()).specs == [spec()]
