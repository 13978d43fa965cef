from io import StringIO

import pytest
from django.core.management import call_command

from accounts.credentials.first_account import first_account_path
from accounts.models import User

pytestmark = pytest.mark.django_db
FORM = {
    "email": "First@Example.com",
    "password1": "a long phrase 1",
    "password2": "a long phrase 1",
}


def test_the_first_link_works_once(client):
    link = first_account_path()
    assert client.post(link, FORM).url == "/"
    assert User.objects.get().teams.count() == 1
    assert client.get("/").status_code == 200
    assert client.post(link, FORM | {"email": "second@example.com"}).status_code == 404
    assert first_account_path() is None


def test_a_made_up_link_creates_nothing(client):
    assert client.post("/accounts/first/IiI.1xfWUD.made-up/", FORM).status_code == 404
    assert not User.objects.exists()


def test_a_weak_password_is_refused(client):
    page = client.post(
        first_account_path(), FORM | {"password1": "password", "password2": "password"}
    )
    assert "too common" in page.text
    assert not User.objects.exists()


def test_log_in_by_email_in_any_case(client, owner):
    assert (
        client.post(
            "/accounts/login/", {"login": "OWNER@example.com", "password": "wrong"}
        ).status_code
        == 200
    )
    assert (
        client.post(
            "/accounts/login/", {"login": "OWNER@example.com", "password": "a long phrase 1"}
        ).url
        == "/"
    )


def test_adduser_prints_a_link_that_sets_the_password_once(client):
    output = StringIO()
    call_command("adduser", "new@example.com", stdout=output)
    link = output.getvalue().strip().removeprefix("http://127.0.0.1:8000")
    client.post(client.get(link).url, FORM)
    assert User.objects.get().check_password("a long phrase 1")
    client.logout()
    assert "no longer works" in client.get(link, follow=True).text
