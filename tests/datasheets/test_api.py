import re
import zipfile
from io import BytesIO

import openpyxl
import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from accounts import tokens
from accounts.models import Token
from datasheets import jobs, tasks
from datasheets.api.routes import api as ninja
from datasheets.editing import save_tag
from datasheets.exchange.importing import Plan
from datasheets.exchange.lists import read_list
from datasheets.freshness import Edition
from datasheets.models import Event, Job, Project, Tag
from datasheets.sheet import pdf
from tests.cases import DATA, WATER, WATER_POINT, pdf_text
from tests.datasheets.forms import form_data
from tests.datasheets.steps import issue

LIST = (DATA / "valve-list.csv").read_text()


class Api:
    def __init__(self, user):
        self.client = Client(
            headers={"Authorization": f"Bearer {tokens.issue(user)}"}, enforce_csrf_checks=True
        )

    def __call__(self, method, path, body=None):
        path = path if path.startswith("/") else f"/api/v1/{path}"
        if isinstance(body, bytes | str):
            content = body.encode() if isinstance(body, str) else body
            return self.client.post(path, {"file": SimpleUploadedFile("list", content)})
        return getattr(self.client, method)(
            path, *([] if body is None else [body, "application/json"])
        )


@pytest.fixture
def api(owner):
    return Api(owner)


@pytest.fixture
def load(api, project):
    return lambda content: api("post", f"projects/{project.pk}/import", content).json()


def counts(answer):
    return answer["created"], answer["updated"], answer["unchanged"]


def test_size_and_projects(api):
    assert round(api("post", "size", [WATER]).json()[0]["kv"]) == 165
    made = api("post", "projects", {"name": "New"})
    assert (made.status_code, api("get", "projects").json()) == (201, [made.json()])


def test_a_revised_list_updates_by_tag_and_leaves_the_rest_alone(api, load, project):
    assert counts(load(LIST)) == (6, 0, 0)
    assert counts(
        load("tag,case,dp [bar],packing\nFV-101,max,1.2,PTFE\nFV-101,min,,\nFV-9,normal,1,\n")
    ) == (1, 1, 0)
    tag = Tag.objects.get(tag="FV-101")
    assert (tag.service, [("p2" in p, p.get("dp")) for p in tag.stored_points()]) == (
        "Cooling water to E-101",
        [(True, None), (True, None), (False, "1.2 bar")],
    )
    assert (tag.events.first().door, len(tag.events.first().changes)) == ("import", 3)
    page = api("get", f"projects/{project.pk}/tags?limit=2&offset=0").json()
    assert (
        page["count"],
        page["items"][0]["tag"],
        page["items"][0]["results"][0]["error"]["code"],
    ) == (7, "FV-9", "missing")


def test_an_import_is_all_or_nothing(load):
    answer = load(LIST.replace("60 m3/h", "35-40 m3/h"))
    assert [(e["row"], e["column"], e["code"]) for e in answer["errors"]] == [
        (3, "flow", "unreadable")
    ]
    assert (counts(answer), Tag.objects.count()) == ((0, 0, 0), 0)


@pytest.mark.parametrize("kind", ["xlsx", "csv", "json"])
def test_an_export_imports_again_unchanged(api, load, project, owner, kind):
    load((DATA / "elenco-valvole.csv").read_bytes())
    sheet = {"notes": "=1+1\nsecond line", "ambient_min": "-10 °C", "quantity": "1.500"}
    save_tag(
        Tag(project=project, tag="=A1", sheet=sheet), [WATER_POINT | {"flow": "1.500 m3/h"}], owner
    )
    save_tag(Tag(project=project, tag="Empty"), [], owner)
    exported = api("get", f"projects/{project.pk}/export?format={kind}").content
    assert counts(load(exported)) == (0, 0, 8)
    other = api("post", "projects", {"name": "Other"}).json()["id"]
    api("post", f"projects/{other}/import", exported)
    old, new = (api("get", f"projects/{pk}/tags").json()["items"] for pk in (project.pk, other))
    assert [(t["cases"], t["results"]) for t in new] == [(t["cases"], t["results"]) for t in old]


def test_a_tag_is_created_changed_and_deleted_with_protection_against_stale_edits(api, project):
    made = api("post", f"projects/{project.pk}/tags", {"tag": "A", "cases": [WATER]}).json()
    url = f"tags/{made['id']}"
    assert api("post", f"projects/{project.pk}/tags", {"tag": "A", "cases": []}).status_code == 409
    change = {"version": made["version"], "cases": [{"flow": "720 m3/h"}]}
    changed = api("patch", url, change).json()
    assert round(changed["results"][0]["kv"]) == 330
    assert (
        api("patch", url, change).status_code,
        api("delete", f"{url}?version={made['version']}").status_code,
    ) == (409, 409)
    assert (
        api("put", url, {"version": changed["version"], "cases": [{"colour": "red"}]}).status_code
        == 422
    )
    assert api("put", url, change | {"version": changed["version"]}).json()["cases"] == [
        {"tag": "A", "case": "normal", "flow": "720 m3/h"}
    ]
    assert api("get", f"{url}/sheet").status_code == 202
    assert (api("delete", url).status_code, api("get", url).status_code) == (204, 404)


BODIES = {"size": [], "projects": {"name": "X"}, "import": "tag,flow\nX,1 kg/h", "books": {}}


def test_every_route_checks_the_token_and_the_role(api, client, project, tag, outsider):
    job = api("post", f"projects/{project.pk}/books", {}).json()["id"]
    stranger = Api(outsider)
    for path, methods in ninja.get_openapi_schema(path_prefix="/api/v1/")["paths"].items():
        url = path.replace(
            "{pk}",
            str({"projects": project.pk, "tags": tag.pk, "jobs": job}.get(path.split("/")[3])),
        )
        for method in methods:
            body = (
                None
                if method in ("get", "delete")
                else BODIES.get(path.split("/")[-1], {"version": "", "cases": []})
            )
            assert getattr(client, method)(url).status_code == 401
            if "{pk}" in path:
                assert stranger(method, url, body).status_code == 404, (method, path)
                share = project.shares.create(user=outsider, role="viewer")
                writes = method != "get" and "books" not in path and "jobs" not in path
                assert (stranger(method, url, body).status_code == 403) == writes, (method, path)
                share.delete()
    assert all(len(token.secret_hash) == 64 for token in Token.objects.all())
    Token.objects.all().delete()
    assert api("get", "projects").status_code == 401
    assert "cdn" not in client.get("/api/v1/docs").text


def book(api, project, work, **options):
    job = api("post", f"projects/{project.pk}/books", options)
    assert (job.status_code, job.json()["url"]) == (202, None)
    work()
    done = api("get", f"jobs/{job.json()['id']}").json()
    return done, api("get", done["url"]).content


def test_the_book(api, load, project, owner, work, monkeypatch):
    load(LIST)
    load("tag,notes\nFV-101," + "long " * 300)
    render, drawn = pdf.render, []

    def failing(sheet, *arguments, **options):
        drawn.append(sheet.values["tag"])
        return 1 / 0 if drawn[-1] == "LV-102" else render(sheet, *arguments, **options)

    monkeypatch.setattr(pdf, "render", failing)
    done, content = book(api, project, work, lang="it")
    assert (done["done"], done["total"], done["message"]) == (6, 6, "LV-102: non riuscito")
    pages = pdf_text(content).split("\f")
    with pikepdf.open(BytesIO(content)) as document, document.open_outline() as outline:
        assert [item.title for item in outline.root] == [
            "Indice",
            "FV-101",
            "FV-105",
            "PV-103",
            "PV-104",
            "TV-106",
        ]
    references = re.findall(r"(\wV-\d+) .* (\d+)$", pages[1], re.M)
    assert [number for _tag, number in references] == ["3", "5", "6", "7", "8"]
    assert all(
        name in pages[int(number) - 1] and f"Pagina {number} / 8" in pages[int(number) - 1]
        for name, number in references
    )
    load("tag,packing\nTV-106,PTFE")
    drawn.clear()
    book(api, project, work, lang="it")
    assert sorted(drawn) == ["LV-102", "TV-106"]


def test_a_zip_as_issued(api, load, project, tag, owner, work):
    load(LIST)
    issue(tag, owner)
    save_tag(tag, [WATER_POINT | {"flow": "1 m3/h"}], owner)
    done, content = book(api, project, work, issued=True, zip=True)
    assert "FV-101: never issued" in done["message"]
    with zipfile.ZipFile(BytesIO(content)) as archive:
        assert archive.read("FV-1_A.pdf") == bytes(
            tag.revisions.get().files.get(language="en", record=False).pdf
        )
        assert len(archive.namelist()) == 1


def test_a_single_sheet_goes_before_a_book_which_can_be_cancelled(api, load, project):
    load(LIST)
    job = api("post", f"projects/{project.pk}/books", {}).json()["id"]
    last = Tag.objects.get(tag="TV-106")
    jobs.request_sheets([last], Edition("en"))
    assert Job.objects.get(pk=jobs.next_job()).tag == last
    tasks.run(jobs.next_job())
    assert api("get", f"jobs/{job}").json()["done"] == 1
    api("delete", f"jobs/{job}")
    assert api("get", f"jobs/{job}").json()["state"] == "failed"
    assert not Job.objects.filter(kind="sheet", state="queued").exists()


def test_corrections_in_the_browser_are_remembered_for_the_team(web, load, project):
    pasted = "Tag\tDurchfluss\tP1 barg\nFV-1\t12\t5\n"
    url = web.post(reverse("project_import", args=[project.pk]), {"pasted": pasted}).url
    data = form_data(web.get(url), "import") | {
        "meaning-durchfluss": "flow",
        "unit-durchfluss": "t/h",
        "confirm": "1",
    }
    page = web.post(url, data)
    assert not Tag.objects.exists()  # the correction is shown first
    web.post(url, form_data(page, "import") | {"confirm": "1"})
    assert Tag.objects.get().stored_points()[0]["flow"] == "12 t/h"
    assert counts(load(pasted.replace("12", "13"))) == (0, 1, 0)


def test_changing_many_copying_a_project_and_a_sheet_for_the_maker(web, load, project):
    load(LIST)
    chosen = list(Tag.objects.values_list("pk", flat=True)[:2])
    for key, text in (("packing", "=PTFE"), ("t1", "40 degC")):
        web.post(
            reverse("project_change", args=[project.pk]),
            {"ticked": chosen, "key": key, "text": text},
        )
    web.post(reverse("project_copy", args=[project.pk]))
    copies = Project.objects.get(name="Copy of Unit 100").tags
    assert [(t.sheet, {p["t1"] for p in t.stored_points()}) for t in copies.all()[1:3]] == [
        ({"packing": "=PTFE"}, {"40 degC"}),
        ({}, {"170 degC"}),
    ]
    sheet = openpyxl.load_workbook(
        BytesIO(web.get(reverse("sheet_workbook", args=[chosen[0]])).content)
    ).active
    assert [(row[3].value, row[3].data_type) for row in sheet if row[0].value == 46] == [
        ("=PTFE", "s")
    ]
    assert counts(load(web.get(reverse("list_template")).content)) == (0, 0, 0)


def test_an_import_keeps_a_save_made_while_it_was_being_planned(project, tag, owner):
    plan = Plan(project, read_list(b"tag,packing\nFV-1,PTFE", {}))
    tag.service = "Saved meanwhile"
    save_tag(tag, [WATER_POINT], owner)
    plan.held().apply(owner, "import")
    assert Tag.objects.values_list("service", "sheet").get() == (
        "Saved meanwhile",
        {"packing": "PTFE"},
    )


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("name", ["valve-list.csv", "elenco-valvole.csv", "tender-list.xlsx"])
def test_saving_an_imported_tag_unedited_leaves_it_issued(web, load, owner, name, language):
    load((DATA / name).read_bytes())
    web.cookies["django_language"] = language
    for tag in Tag.objects.all():
        issue(tag, owner)
        assert web.post(tag.get_absolute_url(), form_data(web.get(tag.get_absolute_url()))).url
    assert list(Event.objects.filter(kind="edited").values_list("changes")) == []
    assert set(Tag.objects.values_list("state", flat=True)) == {"issued"}


@pytest.mark.parametrize(
    ("key", "text"),
    [("p1", "7"), ("p2", "7 bar"), ("viscosity", "3"), ("z", "x"), ("pipe_in", "80")],
)
def test_many_tags_are_not_given_a_value_that_cannot_be_read(web, project, tag, key, text):
    asked = {"ticked": tag.pk, "key": key, "text": text}
    page = web.post(reverse("project_change", args=[project.pk]), asked)
    assert (page.status_code, bool(page.context["problem"]), tag.events.count()) == (200, True, 1)


def test_the_page_lends_no_unit_to_a_number_stored_without_one(web, tag, owner):
    save_tag(tag, [WATER_POINT | {"p1": "7"}], owner)
    assert "the number has no unit" in web.get(tag.get_absolute_url()).text


def test_a_list_with_decimal_commas_imports_again_unchanged(web, load, project):
    load(LIST)
    load("tag,case,flow,service\nFV-101,min,1.5000 m3/h,1.5 in bypass")
    content = web.get(reverse("project_export", args=[project.pk]), {"format": "csv-comma"}).content
    assert (b";1.5 in bypass;" in content, b";1,5000 m3/h;" in content, b";46,0" in content) == (
        True,
    ) * 3
    assert counts(load(content)) == (0, 0, 6)
