import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from catalog.models import Valve
from datasheets.models import Project, Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT, pdf_text
from tests.support.forms import form_data

LINE = {
    "start": "6 bar(a)",
    "end": "2 bar(a)",
    "kind-0": "fixed Kv",
    "amount-0": "720",
    "kind-1": "rise",
    "amount-1": "10 m",
    "side-1": "downstream",
}


def choices(web, project):
    return re.findall(
        r'name="choice"\s+value="([^"]+)',
        web.get(reverse("project_suggest", args=[project.pk])).text,
    )


def test_suggestions_for_a_project_apply_only_after_review_and_to_unchanged_tags(
    web, project, tag, owner
):
    other = Tag(project=project, tag="FV-2")
    save_tag(other, [WATER_POINT], owner)
    reviewed = choices(web, project)
    assert not Tag.objects.exclude(valve=None).exists()
    save_tag(other, [WATER_POINT | {"flow": "1 m3/h"}], owner)
    page = web.post(
        reverse("project_suggest", args=[project.pk]), {"choice": reviewed}, follow=True
    )
    assert "left alone: FV-2" in page.text
    assert Tag.objects.exclude(valve=None).get() == tag


def test_the_projects_limits_decide(web, project, tag):
    url = reverse("tag_suggest", args=[tag.pk])
    assert "Acceptable: " in web.get(url).text
    Project.objects.update(least_travel=99, most_travel=99.5)
    assert "These come nearest" in web.get(url).text


def test_ranking_takes_the_same_queries_for_more_valves(web, tag):
    counts = []
    for style in ("ball", ""):
        with CaptureQueriesContext(connection) as queries:
            web.get(reverse("tag_suggest", args=[tag.pk]), {"style": style})
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_line_fills_in_the_pressures_and_its_charts_reach_the_record(web, tag, work):
    web.post(
        reverse("tag_suggest", args=[tag.pk]),
        {"valve": Valve.objects.get(model="Globe DN150 Kvs 400 EQ").pk},
    )
    page = web.post(reverse("tag_circuit", args=[tag.pk]), LINE | {"fill": "1"}, follow=True)
    point = tag.stored_points()[0]
    assert float(point["p1"].split()[0]) == pytest.approx(
        600 - 100 * 0.25 * 965.4 / 999.1, abs=0.01
    )
    assert float(point["p2"].split()[0]) == pytest.approx(200 + 9.654 * 9.80665, abs=0.01)
    assert page.text.count('<svg class="chart"') == 3
    assert '<th scope="row" colspan="5" class="number">Outlet pressure</th>' in page.text
    url = reverse("sheet", args=[tag.pk, "en"]) + "?record"
    web.get(url)
    work()
    assert "Installed gain" in pdf_text(web.get(url).content)


def test_a_bad_line_is_kept_and_explained_in_place_of_a_chart(web, tag):
    page = web.post(
        reverse("tag_circuit", args=[tag.pk]), LINE | {"amount-1": "ten", "fill": "1"}, follow=True
    )
    assert 'value="ten"' in page.text
    assert "is not one number" in page.text
    assert '<svg class="chart"' not in page.text
    assert tag.stored_points() == [WATER_POINT]


def test_using_a_valve_keeps_the_duty_that_was_ranked_for(web, tag, owner):
    tag.valve = Valve.objects.get(model="Globe DN150 Kvs 400 LIN")
    save_tag(tag, [{k: v for k, v in WATER_POINT.items() if k != "flow"} | {"travel": "50"}], owner)
    web.post(
        reverse("tag_suggest", args=[tag.pk]),
        {"valve": Valve.objects.get(model="Globe DN200 Kvs 630 EQ").pk},
    )
    (point,) = tag.stored_points()
    assert "travel" not in point
    assert float(point["flow"].split()[0]) == pytest.approx(360 * 965.4 * 204 / 165, rel=1e-3)


def test_a_line_changed_meanwhile_is_not_overwritten_unasked(web, tag):
    url = reverse("tag_circuit", args=[tag.pk])
    opened = form_data(web.get(url), "line")
    web.post(url, opened | LINE)
    assert 'value="9 bar(a)"' in web.post(url, opened | {"start": "9 bar(a)"}).text
    assert Tag.objects.get().circuit["start"] == "6 bar(a)"
