"""A button does what its page showed, once, or else asks."""

import pytest
from django.urls import reverse
from lxml import html

from catalog.models import Valve
from datasheets.models import Project, Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of
from tests.support.steps import issue, step

LOWER = [WATER_POINT | {"p2": "300 kPa(a)"}]
LINE = {"start": "6 bar(a)", "end": "2 bar(a)", "size-0": "DN150", "amount-0": "10 m"}


def hidden_version(page):
    return {"version": html.fromstring(page.text).xpath("//input[@name='version']/@value")[0]}


def test_saving_a_deleted_tag_asks_and_keeps_what_was_typed(web, tag):
    url = tag.get_absolute_url()
    opened = form_data(web.get(url))
    for _click in range(2):
        assert web.post(reverse("tag_delete", args=[tag.pk])).status_code == 302
    page = web.post(url, opened | {"service": "Kept"})
    assert "Owner (owner@example.com) moved this tag to the bin" in text_of(page, "in-bin")
    assert (Tag.objects.count(), Tag.everything.get().service) == (0, "")
    assert web.post(reverse("tag_preview", args=[tag.pk]), form_data(page)).status_code == 200
    web.post(url, form_data(page) | {"restore": "1"})
    assert Tag.objects.get().service == "Kept"


def test_saving_a_deleted_tag_whose_name_is_taken_asks_for_another(web, tag, owner):
    url = tag.get_absolute_url()
    opened = form_data(web.get(url)) | {"service": "Kept", "restore": "1"}
    web.post(reverse("tag_delete", args=[tag.pk]))
    save_tag(Tag(project=tag.project, tag="FV-1"), [], owner)
    assert "already has a tag of that name" in web.post(url, opened).text
    web.post(url, opened | {"tag": "FV-9"})
    assert Tag.objects.get(tag="FV-9", pk=tag.pk).service == "Kept"


def test_the_pipeline_of_a_deleted_tag_is_not_lost(web, tag):
    url = reverse("tag_circuit", args=[tag.pk])
    opened = form_data(web.get(url), "line")
    web.post(reverse("tag_delete", args=[tag.pk]))
    page = web.post(url, opened | LINE)
    assert "moved this tag to the bin" in text_of(page, "in-bin")
    web.post(url, form_data(page, "line") | {"restore": "1"})
    assert Tag.objects.get().circuit["start"] == "6 bar(a)"


@pytest.mark.usefixtures("blank_pdfs")
def test_restoring_a_tag_whose_name_is_taken_asks_first(web, tag, owner):
    issue(tag, owner)
    web.post(reverse("tag_delete", args=[tag.pk]))
    other = Tag(project=tag.project, tag="FV-1")
    save_tag(other, [], owner)
    url = reverse("tag_recover", args=[tag.pk])
    page = web.post(url)
    assert "Its state is “issued”" in page.text
    assert form_data(page, "renaming")["name"] == "FV-1 (2)"
    assert "already has a tag" in web.post(url, {"name": "FV-1"}).text
    assert "required" in text_of(web.post(url, {"name": " "}), "id_name_error")
    assert Tag.objects.get() == other
    web.post(reverse("tag_delete", args=[other.pk]))
    web.post(url)
    assert Tag.objects.values_list("tag", "state").get() == ("FV-1", "issued")


def test_restoring_a_state_does_not_undo_a_change_that_was_not_shown(web, tag, owner):
    save_tag(tag, LOWER, owner)
    review = reverse("tag_review", args=[tag.pk])
    url = reverse("tag_restore", args=[tag.pk, tag.events.last().pk])
    seen = hidden_version(web.get(review))
    tag.service = "Feed"
    save_tag(tag, LOWER, owner)
    page = web.post(url, seen, follow=True)
    assert "Not restored: Owner" in page.text
    assert Tag.objects.get().service == "Feed"
    for _click in range(2):
        assert web.post(url, hidden_version(page)).url == tag.get_absolute_url()
    assert (Tag.objects.get().service, tag.stored_points()) == ("", [WATER_POINT])


def test_filling_in_pressures_does_not_undo_a_change_that_was_not_shown(web, tag, owner):
    url = reverse("tag_circuit", args=[tag.pk])
    opened = form_data(web.get(url), "line")
    save_tag(tag, LOWER, owner)
    page = web.post(url, opened | LINE | {"fill": "1"})
    assert "changed the tag meanwhile" in text_of(page, "line")
    assert tag.stored_points() == LOWER
    for _click in range(2):
        assert web.post(url, form_data(page, "line") | {"fill": "1"}).status_code == 302
    assert tag.stored_points()[0]["p2"] == "200 kPa(a)"


def test_the_pipeline_alone_is_saved_beside_other_changes(web, tag, owner):
    url = reverse("tag_circuit", args=[tag.pk])
    opened = form_data(web.get(url), "line")
    save_tag(tag, LOWER, owner)
    web.post(url, opened | LINE)
    assert (Tag.objects.get().circuit["end"], tag.stored_points()) == ("2 bar(a)", LOWER)


def test_a_valve_ranked_for_another_duty_is_not_picked(web, tag, owner):
    url = reverse("tag_suggest", args=[tag.pk])
    valve = Valve.objects.get(model="Globe DN150 Kvs 400 EQ")
    seen = hidden_version(web.get(url))
    save_tag(tag, LOWER, owner)
    page = web.post(url, seen | {"valve": valve.pk}, follow=True)
    assert "No valve was picked" in page.text
    assert Tag.objects.get().valve is None
    for _click in range(2):
        answer = web.post(url, hidden_version(page) | {"valve": valve.pk})
        assert answer.url == tag.get_absolute_url()
    assert Tag.objects.get().valve == valve


def test_a_double_click_makes_one_tag(web, project):
    url = reverse("tag_new", args=[project.pk])
    typed = form_data(web.get(url)) | {"tag": "FV-2", "flow-1": "5"}
    assert {web.post(url, typed).url for _click in range(2)} == {
        Tag.objects.get().get_absolute_url()
    }


def test_a_double_click_in_the_calculator_makes_one_project(web):
    url = reverse("calculator")
    typed = form_data(web.get(url)) | {"tag": "FV-2", "flow-0": "5"}
    assert {web.post(url, typed).url for _click in range(2)} == {
        Tag.objects.get().get_absolute_url()
    }
    assert Project.objects.count() == 1


def test_a_double_click_makes_one_copy(web, tag):
    asked = form_data(web.get(tag.get_absolute_url()), "copying")
    assert (
        len({web.post(reverse("tag_copy", args=[tag.pk]), asked).url for _click in range(2)}) == 1
    )
    assert Tag.objects.count() == 2


def review_form(web, tag):
    return form_data(web.get(reverse("tag_review", args=[tag.pk])), "steps")


@pytest.mark.parametrize("asked", [{"text": "Why DN150?"}, {"step": "check"}])
def test_a_double_click_in_review_is_one_entry(web, tag, asked):
    url, typed = reverse("tag_review", args=[tag.pk]), review_form(web, tag) | asked
    before = tag.events.count()
    assert [web.post(url, typed).status_code for _click in range(2)] == [302, 302]
    assert tag.events.count() == before + 1


def test_sending_back_does_not_undo_an_approval_that_was_not_shown(web, tag, owner):
    url, back = reverse("tag_review", args=[tag.pk]), {"step": "return", "text": "Too loud"}
    step(tag, "check", owner)
    opened = review_form(web, tag)
    step(tag, "approve", owner)
    page = web.post(url, opened | back)
    assert "Its state has changed to “approved”" in page.text
    assert Tag.objects.get().state == "approved"
    web.post(url, form_data(page, "steps") | {"step": "return"})
    assert (Tag.objects.get().state, tag.events.first().text) == ("draft", "Too loud")


def test_nor_does_sending_back_from_the_index(web, tag, owner):
    def tick():
        page = html.fromstring(web.get(tag.project.get_absolute_url()).text)
        return {"ticked": page.xpath("//input[@name='ticked']/@value")}

    url, back = reverse("project_sign", args=[tag.project_id]), {"step": "return", "text": "Loud"}
    step(tag, "check", owner)
    opened = tick()
    step(tag, "approve", owner)
    assert "Its state has changed to “approved”" in web.post(url, opened | back, follow=True).text
    assert Tag.objects.get().state == "approved"
    web.post(url, tick() | back)
    assert Tag.objects.get().state == "draft"


@pytest.mark.parametrize(("kind", "model"), [("tag", Tag), ("project", Project)])
def test_the_bin_acts_once_and_removes_nothing_that_was_restored(web, tag, kind, model):
    def double_click(action, form=None):
        url = reverse(f"{kind}_{action}", args=[pk])
        pages = [web.post(url, form, follow=True) for _click in range(2)]
        assert [page.status_code for page in pages] == [200, 200]
        return pages[0]

    pk = model.objects.get().pk
    double_click("delete")
    double_click("recover")
    assert "is no longer in the bin" in double_click("purge").text
    assert model.objects.get().pk == pk
    double_click("delete")
    double_click("purge", form_data(web.get(reverse("bin")), "binned"))
    assert not model.everything.exists()


def test_the_selection_says_that_it_will_rewrite_a_case(web, tag, owner):
    pages = (
        reverse("tag_suggest", args=[tag.pk]),
        reverse("project_suggest", args=[tag.project_id]),
    )
    assert not any('id="openings"' in web.get(url).text for url in pages)
    by_kv = {key: text for key, text in WATER_POINT.items() if key != "flow"} | {"kv": "165"}
    save_tag(tag, [by_kv], owner)
    assert all(text_of(web.get(url), "openings").startswith("FV-1: once") for url in pages)


@pytest.mark.parametrize(("typed", "state"), [({}, "checked"), ({"service": "Feed"}, "draft")])
def test_a_save_says_when_it_takes_a_signature_back(web, tag, owner, typed, state):
    opened = form_data(web.get(tag.get_absolute_url()))
    step(tag, "check", owner)
    page = web.post(tag.get_absolute_url(), opened | typed, follow=True)
    assert Tag.objects.get().state == state
    assert ("Its state was “checked”" in page.text) == (state == "draft")
