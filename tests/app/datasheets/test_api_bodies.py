"""What Python's JSON parser lets through, and a database or a sheet cannot hold."""

import json

import pytest

from datasheets.models import Project, Tag
from tests.support.cases import WATER


def send(api, path, text, method="POST"):
    return api.client.generic(method, f"/api/v1/{path}", text, "application/json")


def water_with(name, raw):
    return json.dumps(WATER | {name: "@"}).replace('"@"', raw)


@pytest.mark.parametrize(
    ("name", "raw", "said"),
    [
        ("flow", "NaN", "flow: NaN is not a finite number"),
        ("p1", "-Infinity", "p1: -Infinity is not a finite number"),
        ("fl", "1e999", "fl: 1e999 is not a finite number"),
        ("notes", "NaN", "notes: NaN is not a finite number"),
        ("curve", '{"travel": [10, 100], "kv": [1, NaN]}', "curve.kv[1]: NaN"),
        ("service", r'"a\ud800"', r"service: \ud800 is not a character"),
        ("fluid", r'"wa\u0000ter"', r"fluid: \u0000 is not a character"),
        ("curve", r'{"travel\u0000": [10]}', r"curve.travel\u0000: \u0000 is not"),
        ("flow", '"1 m3/h", "flow": "2 m3/h"', "“flow” is given twice"),
    ],
)
def test_a_value_that_cannot_be_held_is_refused_by_its_place(api, project, tag, name, raw, said):
    case = water_with(name, raw)
    version = api("get", f"tags/{tag.pk}").json()["version"]
    answers = [
        send(api, "size", f"[{case}]"),
        send(api, f"projects/{project.pk}/tags", f'{{"tag": "NEW", "cases": [{case}]}}'),
        send(api, f"tags/{tag.pk}", f'{{"version": "{version}", "cases": [{case}]}}', "PATCH"),
    ]
    for answer in answers:
        assert answer.status_code == 422
        assert said in answer.json()["detail"]

    listed = f'[{case[:-1]}, "tag": "NEW"}}]'
    refused = api("post", f"projects/{project.pk}/import", listed)
    assert refused.status_code == 422
    assert name in str(refused.json()["errors"])
    assert [each.input_hash for each in Tag.objects.all()] == [version]


@pytest.mark.parametrize("raw", ["NaN", r'"\udc00"', r'"a\u0000"'])
def test_a_name_is_never_made_of_one(api, project, raw):
    assert send(api, "projects", f'{{"name": {raw}}}').status_code == 422
    made = send(api, f"projects/{project.pk}/tags", f'{{"tag": {raw}, "cases": []}}')
    assert (made.status_code, made.json()["detail"][:4]) == (422, "tag:")
    assert (Project.objects.count(), Tag.objects.count()) == (1, 0)


def test_a_whole_surrogate_pair_is_a_character(api):
    assert send(api, "projects", r'{"name": "\ud83d\udd27"}').json()["name"] == "🔧"


@pytest.mark.parametrize("text", ['{"name": ', b'{"name": "\xe8"}', "[" * 5000])
def test_a_body_that_is_not_json_says_why(api, text):
    answer = send(api, "projects", text)
    assert answer.status_code == 400
    assert answer.json()["detail"].startswith("The body is not valid JSON: ")


def test_a_whole_number_too_large_for_a_float_is_refused_at_its_field(api):
    answer = send(api, "size", f"[{water_with('fl', '1' + '0' * 400)}]")
    assert answer.json()[0]["error"]["field"] == "fl"


def test_renaming_to_a_taken_name_says_so(api, project, tag):
    other = api("post", f"projects/{project.pk}/tags", {"tag": "B", "cases": [WATER]}).json()
    change = {"version": other["version"], "tag": tag.tag, "cases": []}
    answer = api("patch", f"tags/{other['id']}", change)
    assert answer.status_code == 409
    assert "already has a tag of that name" in answer.json()["detail"]
