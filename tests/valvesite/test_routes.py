"""Every route, asked for by the project's owner, by an outsider and by nobody."""

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from datasheets.models import Project, Tag

PUBLIC = {
    "healthz", "set_language", "first_account", "account_login", "account_inactive",
    "account_reset_password_from_key", "account_reset_password_from_key_done",
}  # fmt: skip
ANY_USER = {
    "projects",
    "project_new",
    "project_example",
    "tag_grid",
    "valves",
    "valve_compare",
    "valve_new",
    "valve_import",
    "valve_export",
    "valve_template",
    "calculator",
    "calculator_preview",
    "fluids",
    "fluid_new",
    "account_logout",
    "account_change_password",
}
OF_PROJECT = {
    "project": "get",
    "project_suggest": "post",
    "project_settings": "post",
    "project_logo": "get",
    "tag_new": "post",
    "tag_preview_new": "post",
}
OF_TAG = {
    "tag": "post", "tag_suggest": "get", "tag_circuit": "post", "tag_preview": "post", "tag_copy": "post", "tag_delete": "post",
    "sheet_state": "get", "sheet_retry": "post", "sheet": "get",
}  # fmt: skip


def names(patterns):
    for pattern in patterns:
        yield from (
            names(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern.name]
        )


def test_every_route_is_in_the_table():
    assert set(names(get_resolver().url_patterns)) == PUBLIC | ANY_USER | {
        *OF_PROJECT,
        *OF_TAG,
        "fluid",
        "fluid_delete",
        "valve",
        "valve_edit",
        "valve_copy",
        "valve_delete",
        "valve_import_preview",
    }


@pytest.mark.parametrize("name", sorted(ANY_USER))
def test_nobody_is_sent_to_log_in(client, db, name):
    assert client.post(reverse(name)).url.startswith(("/accounts/login/", "/"))
    assert client.get(reverse(name)).status_code == 302


@pytest.mark.parametrize(("name", "method"), (OF_PROJECT | OF_TAG).items())
def test_only_the_team_gets_in(web, outsider, tag, name, method):
    Project.objects.update(logo=b"png")
    url = reverse(
        name, args=[tag.pk if name in OF_TAG else tag.project_id] + ["en"] * (name == "sheet")
    )
    stranger = Client()
    assert getattr(stranger, method)(url).url.startswith("/accounts/login/")
    stranger.force_login(outsider)
    assert getattr(stranger, method)(url).status_code == 404
    assert Tag.objects.get() == tag
    assert getattr(web, method)(url).status_code < 400


def test_an_outsider_sees_no_project(client, outsider, project):
    client.force_login(outsider)
    assert project.name not in client.get("/").text
