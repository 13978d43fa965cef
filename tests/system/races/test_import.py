"""Confirmations of an import and an edit of its tag, at the same moment, on a real server."""

from lxml import html

from tests.support.overlap import at_once

CASE = {"phase": "liquid", "flow": "10 m3/h", "p1": "5 bar(a)", "dp": "1 bar"}
ROUNDS = 6


def test_a_double_click_imports_once_and_undoes_no_edit(server):
    site, user, api = server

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

    def imports():
        return site.query("SELECT COUNT(*) FROM datasheets_event WHERE door = 'import'")[0][0]

    before = imports()
    for number in range(ROUNDS):
        race(number)
    assert imports() == before + 2 * ROUNDS
