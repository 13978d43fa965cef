"""Confirmations of an import and an edit of its tag, at the same moment, on a real server."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from lxml import html

from tests.support.session import api_of, first_user

CASE = {"phase": "liquid", "flow": "10 m3/h", "p1": "5 bar(a)", "dp": "1 bar"}
ROUNDS = 6


def at_once(*calls):
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


@pytest.mark.migrated
def test_a_double_click_imports_once_and_undoes_no_edit(site):
    site.serve("--no-worker")
    user, api = first_user(site), api_of(site)

    def race(number):
        project = api("projects", {"name": f"Racing {number}"})["id"]
        tag = api(f"projects/{project}/tags", {"tag": "FV-1", "cases": [CASE]})["id"]
        pasted = "tag,flow,p1\nFV-1,20 m3/h,5 bar(a)\nFV-2,1 m3/h,5 bar(a)"
        page = html.fromstring(user.open(f"/projects/{project}/import/", {"pasted": pasted}))
        path = user.location
        form = dict(page.get_element_by_id("import").form_values()) | {"confirm": "1"}
        typed = user.form(f"/tags/{tag}/")
        edited = {name: "6" if text == "5" else text for name, text in typed.items()}
        *pages, _edited = at_once(
            lambda: user.open(path, form),
            lambda: user.open(path, form),
            lambda: user.open(f"/tags/{tag}/", edited),
        )
        assert not any(b'id="import"' in each for each in pages)
        (case,) = api(f"tags/{tag}")["cases"]
        assert (case["flow"], case["p1"]) == ("20 m3/h", "6 bar(a)")

    for number in range(ROUNDS):
        race(number)
    imports = site.query("SELECT COUNT(*) FROM datasheets_event WHERE door = 'import'")
    assert imports == [(2 * ROUNDS,)]
