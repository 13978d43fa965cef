"""The grid of a project's tags."""

import json

import pytest
from django.urls import reverse
from lxml import html

from datasheets.models import ChangeSet, Project, Tag
from datasheets.tags import change_sets


@pytest.fixture
def tags(project, load):
    rows = (f"FV-{n},water,10 m3/h,5 barg,3 barg,20 degC,300#" for n in (1, 2))
    load("\n".join(["tag,fluid,flow,p1,p2,t1,rating", *rows]))
    return list(project.tags.all())


@pytest.fixture
def save(web, project):
    def save(*edits):
        answer = web.post(reverse("project_grid", args=[project.pk]), {"edits": json.dumps(edits)})
        return answer.json()["refused"] if answer.status_code == 200 else answer.status_code

    return save


def shown(web, project, **query):
    page = web.get(reverse("project_grid", args=[project.pk]), query)
    return json.loads(html.fromstring(page.text).get_element_by_id("grid-data").text)


def lines(project, key):
    return [tag.values().get(key) for tag in project.tags.all()]


def test_cells_are_saved_into_the_history_and_undone_as_one(project, owner, tags, save):
    first, second = (tag.pk for tag in tags)
    assert save([first, "rating", "300#", " PN  40"], [second, "pipe_in", "", "DN50"]) == []
    assert (lines(project, "rating"), lines(project, "pipe_in")) == (
        ["PN 40", "300#"],
        [None, "DN50"],
    )
    assert tags[0].events.first().changes == [["rating", "300#", "PN 40"]]
    assert [tag.origins.get("rating") for tag in project.tags.all()] == [None, "list"]
    change_sets.undo(ChangeSet.objects.get().pk, owner)
    assert [tag.origins.get("rating") for tag in project.tags.all()] == ["list", "list"]


def test_anothers_edit_is_merged_or_else_asked_about(project, tags, save):
    first, second = (tag.pk for tag in tags)
    save([first, "rating", "300#", "600#"], [second, "ends", "", "wafer"])
    mine = ([first, "rating", "300#", "150#"], [second, "rating", "300#", "150#"])
    (refusal,) = save(*mine)
    assert (refusal["id"], refusal["stored"]) == (first, "600#")
    assert lines(project, "rating") == ["600#", "300#"]
    assert save([first, "rating", "600#", "150#"], mine[1]) == []
    assert (lines(project, "rating"), lines(project, "ends")) == (["150#"] * 2, [None, "wafer"])


def test_what_cannot_be_stored_is_refused_at_its_cell(project, outsider, tags, save):
    theirs = Project.objects.create(team=outsider.teams.get(), name="Theirs")
    foreign = Tag.objects.create(project=theirs, tag="X")
    own = tags[0].pk
    for edit in (
        [own, "pipe_in", "", "big"],
        [own, "ends", "", "x" * 301],
        [foreign.pk, "ends", "", "RF"],
    ):
        (refusal,) = save([own, "bonnet", "", "standard"], edit)
        assert refusal["key"] == edit[1]
    assert [save(edit) for edit in ([own, "tag", "FV-1", "B"], [own, "ends"], 7)] == [400] * 3
    assert lines(project, "bonnet") == [None, None]


@pytest.mark.usefixtures("blank_pdfs")
def test_findings_are_on_their_cells_and_text_stays_text(web, project, tags, save, work):
    save([tags[0].pk, "rating", "300#", "</script><b>"])
    work()
    data = shown(web, project, line=["rating", "nothing"])
    assert (data["keys"], data["rows"][0]["texts"]) == (["rating"], ["</script><b>"])
    assert [row["levels"].get("rating") for row in data["rows"]] == ["stop", None]
    assert shown(web, project)["keys"] == ["rating"]
    words = web.get(reverse("tag_findings", args=[tags[0].pk]), {"key": "rating"}).text
    assert "“&lt;/script&gt;&lt;b&gt;” is not understood" in words
