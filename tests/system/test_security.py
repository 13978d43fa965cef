"""The guards that only a real server shows."""

import pytest

from tests.support.session import api_of, first_user

pytestmark = [pytest.mark.migrated, pytest.mark.once]


def test_behind_a_proxy(site):
    site.env["SITE_URL"] = "https://valves.example.com"
    assert site.run("check", "--deploy", "--fail-level", "WARNING").returncode == 0
    site.serve("--no-worker")
    assert site.health()[1]["database"] == "ok"
    headers = {"Host": "valves.example.com"}
    plain = site.answer("/accounts/login/", headers)
    assert plain.headers["Location"] == "https://valves.example.com/accounts/login/"
    passed_on = site.answer("/accounts/login/", headers | {"X-Forwarded-Proto": "https"})
    assert "Secure" in passed_on.headers["Set-Cookie"]
    assert "max-age" in passed_on.headers["Strict-Transport-Security"]
    assert (
        site.answer("/", {"Host": "other.example.com", "X-Forwarded-Proto": "https"}).status == 400
    )


def test_too_large_a_request_is_refused_with_its_reason(site):
    site.serve("--no-worker")
    first_user(site)
    api = api_of(site)
    for path, body in (("projects/1/import", bytes(40 * 2**20)), ("size", ["x" * 11 * 2**20])):
        answer = api.send(path, body)
        assert (answer.status_code, "25 MB" in answer.json()["detail"]) == (413, True)


def test_a_one_time_link_stays_out_of_the_real_log(site):
    site.serve("--no-worker")
    assert site.answer("/accounts/invitation/HIDDEN/", {}, "POST").status == 403
    assert "/accounts/invitation/…/" in site.log.read_text()
    site.env["REDIS_URL"] = "redis://:HIDDEN/word@127.0.0.1"
    refusal = site.run("worker").stderr
    assert ("%2F" in refusal, "HIDDEN" in refusal + site.log.read_text()) == (True, False)
