"""A sheet says only what is so, in whichever language it is read."""

import csv
from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import translation

from catalog.exchange import storing
from catalog.models import Valve, ValveType
from datasheets.exchange.lists import read_list
from datasheets.fields.lines import NUMBERS
from datasheets.models import Project, SavedFluid, Tag
from datasheets.publishing import books
from datasheets.sheet.data import draft_of_records
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.inputs import DraftInput, Edition
from datasheets.sheet.line_texts import printed
from datasheets.tags.results import as_it_stands
from datasheets.tags.saving import save_tag
from sizing.size import size_records
from tests.support.cases import WATER, WATER_POINT, pdf_text
from tests.support.forms import form_data
from tests.support.steps import issue, step


def lines_in(language):
    tag = Tag.objects.get()
    with translation.override(language):
        return printed(draft_of(DraftInput.of(tag), as_it_stands(tag)))


def lines_of(record, language="en"):
    with translation.override(language):
        return printed(draft_of_records([record], size_records([record]), None))


def type_in(web, tag, language, **typed):
    web.cookies["django_language"] = language
    url = tag.get_absolute_url()
    assert web.post(url, form_data(web.get(url)) | typed).status_code == 302


@pytest.mark.parametrize(("language", "key", "typed", "line", "english", "italian"), [
    ("it", "design_pressure", "1,600 MPa", "design", "1.600 MPa / –", "1,600 MPa / –"),
    ("en", "design_pressure", "1.600 MPa", "design", "1.600 MPa / –", "1,600 MPa / –"),
    ("it", "spring_range", "0,8-2,400 bar", "spring_range", "0.8-2.400 bar", "0,8-2,400 bar"),
    ("it", "face_to_face", "B16.10, 352,5 mm", "face_to_face", "B16.10, 352.5 mm", "B16.10, 352,5 mm"),
    ("en", "solenoid_supply", "24 VDC, 1.4 W", "solenoid_supply", "24 VDC, 1.4 W", "24 VDC, 1,4 W"),
    ("it", "rating", "1,600 MPa", "rating", "1.600 MPa", "1,600 MPa"),
    ("it", "hydro_test", "2,400 MPa, 1,5 min", "hydro_test", "2.400 MPa, 1.5 min", "2,400 MPa, 1,5 min"),
    ("it", "leakage_class", "IV, 0,010 %", "leakage_class", "IV, 0.010 %", "IV, 0,010 %"),
    ("it", "tubing", "6,35x1,245 mm", "tubing", "6.35x1.245 mm", "6,35x1,245 mm"),
    ("it", "volume_tank", "2,500 l", "volume_tank", "2.500 l", "2,500 l"),
    ("en", "ends", "ASME B16.5, Ra 3.2 µm", "ends", "ASME B16.5, Ra 3.2 µm", "ASME B16.5, Ra 3,2 µm"),
    ("en", "face_to_face", "ISA-75.08", "face_to_face", "ISA-75.08", "ISA-75.08"),
    ("en", "line", '1.5"-P-1.200', "line", '1.5"-P-1.200', '1.5"-P-1.200'),
    ("en", "fluid", "water", "fluid", "water", "acqua"),
])  # fmt: skip
def test_a_line_reads_the_same_in_both_languages(
    web, tag, language, key, typed, line, english, italian
):
    type_in(web, tag, language, **{key: typed})
    assert (lines_in("en")[line], lines_in("it")[line]) == (english, italian)
    assert "could be" not in lines_in("en").get("notes", "")


def test_a_settled_number_is_converted_with_the_rest(web, tag):
    Project.objects.update(units="us", convert_units=True)
    type_in(web, tag, "it", design_pressure="1,600 MPa(g)")
    assert lines_in("en")["design"] == "232.1 psig / –"  # 1.6 MPa / 6.894757 kPa


@pytest.mark.parametrize(("language", "typed"), [("it", "1.600 kPa"), ("en", "1,600 kPa")])
def test_a_number_that_could_be_either_says_so_on_the_sheet(web, tag, language, typed):
    type_in(web, tag, language, design_pressure=typed)
    said = lines_in("en")
    assert said["design"] == f"{typed} / –"
    assert f"Design pressure: {typed[:5]} could be 1.6 or 1600" in said["notes"]


def test_a_note_stays_as_typed_and_its_doubtful_quantity_is_pointed_out(web, tag):
    type_in(web, tag, "it", notes="Punto 4.2 in allegato: prova a 3,750 MPa")
    notes = lines_in("en")["notes"]
    assert "Punto 4.2 in allegato: prova a 3,750 MPa" in notes
    assert "Notes: 3,750 could be 3.75 or 3750" in notes


def test_one_stored_unsettled_is_not_settled_by_whoever_saves_next(web, tag, owner):
    tag.sheet = {"design_pressure": "1.600 kPa"}
    save_tag(tag, [WATER_POINT], owner)
    type_in(web, tag, "en", location="Unit 1")
    assert lines_in("it")["design"] == "1.600 kPa / –"


@pytest.mark.parametrize(
    "content",
    [
        "tag;flow;p1;design_pressure\nA;1,5 m3/h;2,5 bar(g);1,600 MPa",
        "tag,flow,p1,design_pressure [MPa]\nA,1.5 m3/h,2.5 bar(g),1.600",
        '[{"tag": "A", "design_pressure": "1.600 MPa"}]',
        '[{"tag": "A", "flow": "1,5 m3/h", "design_pressure": "1,600 MPa"}]',
    ],
)
def test_a_list_settles_it_by_its_other_numbers(content):
    (record,) = read_list(content.encode()).records
    said = [lines_of(record, language)["design"] for language in ("en", "it")]
    assert said == ["1.600 MPa / –", "1,600 MPa / –"]


def test_so_does_a_change_of_many_tags(web, tag, project):
    web.cookies["django_language"] = "it"
    asked = {"ticked": f"{tag.pk}:", "key": "shutoff_dp", "text": "1,250 bar"}
    web.post(reverse("project_change", args=[project.pk]), asked)
    assert lines_in("en")["shutoff_dp"] == "1.250 bar"


def test_the_projects_noise_limit_is_printed_unless_the_tag_has_its_own(web, tag):
    Project.objects.update(noise_limit=82.5)
    assert lines_in("it")["noise_limit"] == "82,5 dB(A)"
    type_in(web, tag, "en", noise_limit="80")
    assert lines_in("en")["noise_limit"] == "80 dB(A)"


@pytest.mark.parametrize(("left_out", "marked"), [("flow", {"flow"}), ("p2", {"p2", "dp"})])
def test_what_was_solved_for_is_marked(left_out, marked):
    said = lines_of({key: text for key, text in WATER.items() if key != left_out} | {"kv": "170"})
    assert {name for name in ("flow", "p1", "p2", "dp") if "§" in said[name]} == marked
    assert "§ Calculated from a given Kv" in said["notes"]
    assert "§" not in "".join(lines_of(WATER).values())


@pytest.mark.usefixtures("blank_pdfs")
@pytest.mark.parametrize(
    "change",
    [
        {"client": "Other"},
        {"document": "DS-2"},
        {"plant": "B"},
        {"name": "X"},
        {"noise_limit": 110},
    ],
)
def test_a_new_title_block_withdraws_an_approval_and_allows_an_issue(
    web, tag, project, owner, work, change
):
    issue(tag, owner)
    for name, value in change.items():
        setattr(project, name, value)
    project.save()
    work()
    assert Tag.objects.get().state == "draft"
    changed = NUMBERS["noise_limit"] if "noise_limit" in change else "title block"
    assert f"Changed since A: {changed}" in web.get(reverse("tag_review", args=[tag.pk])).text
    assert issue(tag, owner, "New title block").revision == "B"


def test_every_door_gives_the_state_of_the_figures_that_it_shows(web, api, project, owner):
    oil = SavedFluid.objects.create(team=project.team, name="Oil", key="oil", density="900 kg/m3")
    tag = Tag(project=project, tag="FV-1", phase="liquid", fluid="Oil")
    save_tag(tag, [{"case": "normal", "flow": "10 m3/h", "p1": "5 bar(a)", "dp": "1 bar"}], owner)
    step(tag, "check", owner)
    step(tag, "approve", owner)
    oil.density = "640 kg/m3"
    oil.save()  # and no worker has run since

    for found in (
        api("get", f"tags/{tag.pk}").json(),
        api("get", f"projects/{project.pk}/tags").json()["items"][0],
    ):
        # Kv = Q √(ρ / ρ₀ / Δp)
        assert (found["state"], found["results"][0]["kv"]) == (
            "draft",
            pytest.approx(8.004, abs=1e-3),
        )
    exported = web.get(reverse("project_export", args=[project.pk]), {"format": "csv"}).text
    assert [row["result_state"] for row in csv.DictReader(exported.splitlines())] == ["draft"]
    pages = [
        reverse(name, args=[tag.pk]) for name in ("tag", "tag_review", "tag_circuit", "tag_suggest")
    ]
    for url in (*pages, project.get_absolute_url()):
        assert "pill approved" not in web.get(url).text, url


@pytest.fixture
def with_a_maker(tag, project, owner):
    spec = Valve.objects.get(model="Globe DN150 Kvs 400 EQ").spec()
    own = replace(spec, model="GV-150", type=replace(spec.type, maker="Élan Valves"))
    storing.store(project.team, [own])
    tag.valve = project.team.valves.get()
    save_tag(tag, [WATER_POINT], owner)
    save_tag(Tag(project=project, tag="FV-2", sheet={"maker": "Typed Ltd"}), [], owner)
    return tag


@pytest.mark.parametrize(
    ("search", "found"), [("élan", ["FV-1"]), ("gv-150", ["FV-1"]), ("TYPED", ["FV-2"]), ("zz", [])]
)
def test_the_index_names_and_finds_valve_and_maker(web, project, with_a_maker, search, found):
    everything = web.get(project.get_absolute_url()).text
    assert all(name in everything for name in ("GV-150", "Élan Valves", "Typed Ltd"))
    rows = web.get(project.get_absolute_url(), {"q": search}).context["page"]
    assert [tag.tag for tag in rows] == found


@pytest.mark.usefixtures("blank_pdfs")
def test_a_books_index_names_them_as_its_sheets_do(project, with_a_maker, owner, work):
    issue(with_a_maker, owner)
    work()
    ValveType.objects.filter(team=project.team).update(maker="Bought Out")
    indexes = []
    for as_issued in (True, False):
        book = books.request_book(project, Edition("en"), as_issued=as_issued)
        work()
        book.refresh_from_db()
        indexes.append(" ".join(pdf_text(bytes(book.output)).split()))
    assert "FV-1 GV-150 Élan Valves A" in indexes[0]
    assert "FV-1 GV-150 Bought Out Draft" in indexes[1]
    assert "FV-2 Typed Ltd Draft" in indexes[1]
