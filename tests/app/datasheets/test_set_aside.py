"""Typed coefficients beside a catalogue valve."""

import pytest
from django.urls import reverse

from catalog.models import Valve
from datasheets.models import Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of

MODEL = "Globe DN150 Kvs 400 EQ"
WARNING, CHOICE = 'class="caution overridden"', 'name="set_aside"'


@pytest.fixture
def valve(db):
    return Valve.objects.get(model=MODEL)


@pytest.fixture
def overridden(tag, valve, owner):
    tag.valve, tag.fl = valve, "0.6"
    save_tag(tag, [WATER_POINT], owner)
    return tag.get_absolute_url()


def test_they_are_shown_and_outlast_a_plain_save(web, overridden):
    page = web.post(overridden, form_data(web.get(overridden)) | {"service": "Feed"}, follow=True)
    assert "Nominal size 150 mm" in text_of(page, "set-aside")
    assert WARNING in page.text
    assert Tag.objects.get().fl == "0.6"


@pytest.mark.parametrize(("choice", "left"), [("clear", (MODEL, None)), ("use", (None, "0.6"))])
def test_the_choice_ends_the_warning(web, overridden, choice, left):
    asked = form_data(web.get(overridden)) | {"set_aside": choice}
    page = web.post(overridden, asked, follow=True)
    values = Tag.objects.get().values()
    assert (values.get("valve"), values.get("fl")) == left
    assert WARNING not in page.text
    assert CHOICE not in page.text


@pytest.mark.parametrize("door", ["tag", "tag_suggest"])
def test_picking_a_valve_loses_nothing(web, tag, valve, owner, door):
    tag.fl, tag.curve = "0.6", [{"travel": 50, "kv": 100}, {"travel": 100, "kv": 400}]
    save_tag(tag, [WATER_POINT], owner)
    picked = form_data(web.get(tag.get_absolute_url())) | {"valve": valve.pk}
    assert CHOICE in web.post(reverse("tag_preview", args=[tag.pk]), picked).text
    page = web.post(reverse(door, args=[tag.pk]), picked, follow=True)
    assert CHOICE in page.text
    web.post(tag.get_absolute_url(), form_data(page) | {"valve": ""})
    assert Tag.objects.get().values() == tag.values()


def test_values_that_agree_with_the_valve_need_no_choice(web, tag, valve, owner):
    tag.valve, tag.fl, tag.fd = valve, "", ""
    save_tag(tag, [WATER_POINT], owner)
    assert (tag.valve_size, text_of(web.get(tag.get_absolute_url()), "set-aside")) == ("150 mm", "")


def test_a_viewer_sees_the_values_and_no_choice(client, people, tag, overridden):
    client.force_login(people["viewer"])
    page = client.get(overridden)
    for answer in (page, client.post(reverse("tag_preview", args=[tag.pk]), form_data(page))):
        assert "0.6" in text_of(answer, "set-aside")
        assert CHOICE not in answer.text
