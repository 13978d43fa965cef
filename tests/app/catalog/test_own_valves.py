import json
from io import BytesIO

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from lxml import html

from catalog.exchange.importing import read_catalogue
from catalog.models import Valve
from common.files.errors import UnreadableFileError
from common.files.writing import as_workbook
from datasheets.models import TagResults
from datasheets.tags.saving import save_tag
from sizing.messages import Voice
from tests.support.cases import DATA, WATER_POINT
from tests.support.commands import run
from tests.support.markup import compact
from tests.support.valves import upload

COURSE = (DATA / "course-catalogue.csv").read_text()
ACROSS = """Valvole a sfera;;;;;
Modello;DN;Coefficiente;30°;60°;90°
V-1;50;Cv;12;38,4;1.127,6
;;FL;0,9;-;0,6
"""


@pytest.fixture
def own(web):
    web.post(upload(web, COURSE))
    return Valve.objects.get(model="G3-EQ")


@pytest.mark.parametrize("as_excel", [False, True])
def test_travels_across_the_columns(as_excel):
    content = (
        as_workbook({"A": [row.split(";") for row in ACROSS.splitlines()]})
        if as_excel
        else ACROSS.encode("cp1252")
    )
    (spec,) = read_catalogue(content, Voice()).specs
    assert (spec.size_label, spec.rotary, spec.estimated) == ("DN50", True, "xt fd")
    assert [(row.travel, row.kv / 0.864978, row.fl) for row in spec.points] == [
        pytest.approx(row) for row in ((30, 12, 0.9), (60, 38.4, 0.75), (90, 1127.6, 0.6))
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("70,54.25", "70,30", "Row 27: The flow coefficient falls"),
        ("70,54.25,0.9", "70,54.25,1.9", "Row 27: Recovery factor"),
        ("70,54.25", "60,54.25", "Row 27: Travel 60 is given twice"),
        ("3,15,70,54.25", "4,15,70,54.25", "Row 27: “4 in” differs"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_imported(web, old, new, words):
    assert words in web.post(upload(web, COURSE.replace(old, new))).text
    assert not Valve.objects.exclude(team=None).exists()


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_an_export_and_the_template_import_again_unchanged(web, own, kind):
    web.post(upload(web, ACROSS.replace("V-1", "=V-1")))
    web.post(upload(web, web.get(reverse("valve_template"), {"format": kind}).content))
    exported = web.get(reverse("valve_export"), {"format": kind}).content
    assert "unchanged:<b>13</b>" in compact(web.get(upload(web, exported)).text)
    if kind == "xlsx":
        cells = [cell for row in openpyxl.load_workbook(BytesIO(exported)).active for cell in row]
        assert {cell.data_type for cell in cells if cell.value == "=V-1"} == {"s"}
    else:
        assert "'=V-1" in exported.decode()


def test_editing_marks_tags_for_recalculation_and_deleting_is_refused(web, own, tag, owner, work):
    tag.valve = own
    save_tag(tag, [WATER_POINT | {"flow": "100 m3/h"}], owner)
    work()
    url = reverse("valve_edit", args=[own.pk])
    data = html.fromstring(web.get(url).text).forms[-1].form_values()
    data = {name: [v for n, v in data if n == name] for name, _ in data}
    web.post(url, data)
    assert Valve.objects.get(pk=own.pk).version == 1
    web.post(url, data | {"fl": "0,6"})
    assert "waiting to be sized" in web.get(tag.project.get_absolute_url()).text
    work()
    assert TagResults.objects.get().restored()[0].choked
    assert "Unit 100: FV-1" in web.post(reverse("valve_delete", args=[own.pk]), follow=True).text
    tag.delete()
    web.post(reverse("valve_delete", args=[own.pk]))
    assert not Valve.objects.filter(model="G3-EQ").exists()


def test_they_are_private_and_built_in_ones_cannot_be_changed(web, client, outsider, own):
    preview = upload(web, COURSE)
    client.force_login(outsider)
    for name in ("valve", "valve_edit", "valve_copy"):
        assert client.get(reverse(name, args=[own.pk])).status_code == 404
    assert client.post(reverse("valve_delete", args=[own.pk])).status_code == 404
    assert client.get(preview).status_code == 404
    assert (
        "G3-EQ"
        not in client.get(reverse("valves"), {"q": "G3"}).text
        + client.get(reverse("valve_compare"), {"valve": own.pk}).text
    )
    assert "G3-EQ" in web.get(reverse("valve_compare"), {"valve": own.pk}).text
    assert (
        web.post(
            reverse("valve_delete", args=[Valve.objects.filter(team=None).first().pk])
        ).status_code
        == 404
    )


def test_select_and_size_with_a_catalogue_file(tmp_path):
    (tmp_path / "a.json").write_text(
        json.dumps([WATER_POINT | {"tag": "A", "flow": "100 m3/h", "valve": "g3-lin"}])
    )
    options = (tmp_path / "a.json", "--catalog", DATA / "course-catalogue.csv", "--json")
    ((candidate,),) = [entry["candidates"] for entry in json.loads(run("select", *options)[1])]
    assert (candidate["valve"], candidate["size_mm"], candidate["rated_cv"]) == (
        "G3-LIN",
        76.2,
        pytest.approx(115),
    )
    assert json.loads(run("size", *options)[1])[0]["travel"] == pytest.approx(
        44.6, abs=0.05
    )  # Cv 52.99 of 71.3 at 60 %
    assert run("size", tmp_path / "a.json")[0] == 1


@pytest.mark.parametrize(
    "text",
    [
        "Model,DN,Coefficient,20%,60%,100%,Length ANSI 150,Kg PN25\nA,50,Kv,2,9,40,254,12",
        "Model,DN,Stroke [mm],Kv 20 %,Kv 60 %,Kv 100 %\nA,50,20,2,9,40",
        "Model,DN,Stroke [mm],Kvs,Characteristic\nA,50,20,40,linear\nA,50.0,20,40.0,linear",
    ],
)
def test_other_columns_with_numbers_are_no_travels(text):
    found = read_catalogue(text.encode(), Voice())
    assert ([spec.rated_kv for spec in found.specs], found.problems) == ([40], [])
    assert {row.travel for row in found.specs[0].points} <= {20, 60, 100}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Model,DN,travel [%],Kv,Characteristic\nA,50,60,8.4,linear", "ends at 60 %"),
        ("Model,DN,Coefficient,60%,80%,100%\nA,50,Kv,9,19,*", "ends at 80 %"),
        ("Model,DN,Kvs,Cvs,Characteristic\nA,50,10,4.6,linear", "disagrees"),
        ("Model,DN,Kvs,Characteristic\nA,50,1.0,linear\nA,50,10,linear", "differs"),
    ],
)
def test_a_rated_coefficient_is_never_guessed(text, words):
    assert words in " ".join(read_catalogue(text.encode(), Voice()).problems)


def test_kv_in_another_unit_is_refused():
    with pytest.raises(UnreadableFileError, match="must be in m³/h"):
        read_catalogue(b"Model,DN,Kv [l/min],Characteristic\nA,50,40,linear", Voice())


def test_a_valve_typed_in_cv_opens_in_cv(web):
    typed = {
        "valve": "A",
        "valve_size": "2 in",
        "characteristic": "linear",
        "rated_kv": "49",
        "coefficient": "cv",
    }
    url = web.post(reverse("valve_new"), typed).url
    form = web.get(f"{url}edit/").context["form"]
    assert (form["rated_kv"].value(), form["coefficient"].value()) == ("49", "cv")


@pytest.mark.parametrize(
    "text",
    [
        "Model,Size,% Open,Flow coefficient Cv,Pressure recovery factor FL\nA,2 in,50,20,.6\nA,2 in,100,60,.6",
        "Model,Size,Coefficient,50 %,100 %\nA,2 in,Flow coefficient (Cv),20,60\n,,Recovery factor F_L,.6,.6",
    ],
)
def test_symbols_among_the_words_that_makers_print(text):
    found = read_catalogue(text.encode(), Voice())
    ((spec,), skipped) = found.specs, found.skipped
    assert (spec.rated_kv, spec.type.fl, skipped) == (pytest.approx(60 * 0.865, rel=1e-3), 0.6, [])


def test_a_style_that_no_valve_has_is_refused():
    code, _output, errors = run("select", DATA / "valve-list.csv", "--style", "cage")
    assert (code, "Choose from: angle, any, ball" in errors) == (2, True)


def test_a_negative_number_of_candidates_is_refused():
    with pytest.raises(CommandError, match="--top: “-1” is not a number of candidates"):
        call_command("select", DATA / "valve-list.csv", "--top=-1")
