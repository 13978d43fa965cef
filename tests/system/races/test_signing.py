"""A signature and a change to what it rests on, at the same moment, on a real server."""

import re
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from tests.support.session import api_of, first_user
from tests.support.site import wait_for

# 10 m³/h at 1 bar: Kv = 10 √(ρ / 999.1)
KV_BY_DENSITY = {"900 kg/m3": 9.491, "640 kg/m3": 8.004}
CASE = {"fluid": "Oil", "phase": "liquid", "flow": "10 m3/h", "p1": "5 bar(a)", "dp": "1 bar"}
TAGS = 5


@pytest.mark.migrated
def test_no_answer_has_a_new_kv_beside_a_signature_for_the_old(site):
    site.serve()
    user, api = first_user(site), api_of(site)
    user.open("/fluids/new/", {"name": "Oil", "density": "900 kg/m3"})
    fluid = re.search(r'href="(/fluids/\d+/)"', user.open("/fluids/").decode())[1]
    project = api("projects", {"name": "Racing"})["id"]
    user.require_no_lines(project)
    bodies = ({"tag": f"FV-{number}", "cases": [CASE]} for number in range(TAGS))
    ids = [api(f"projects/{project}/tags", body)["id"] for body in bodies]
    user.step(ids[0], "check")
    pages = {pk: user.open(f"/tags/{pk}/review/").decode() for pk in ids[1:]}
    start = Barrier(len(pages) + 2)

    def check(pk):
        seen = re.search(r'name="seen"\s+value="(\w+)', pages[pk])[1]
        start.wait()
        user.open(f"/tags/{pk}/review/", {"step": "check", "seen": seen})

    def change_the_fluid():
        start.wait()
        user.open(fluid, {"name": "Oil", "density": "640 kg/m3"})

    def read():
        items = api(f"projects/{project}/tags")["items"]
        return {(tag["state"], round(tag["results"][0]["kv"], 3)) for tag in items}

    answers = read()
    with ThreadPoolExecutor(len(pages) + 1) as pool:
        writers = [pool.submit(change_the_fluid), *(pool.submit(check, pk) for pk in pages)]
        start.wait()
        while not all(writer.done() for writer in writers):
            answers |= read()
        for writer in writers:
            writer.result()

    old, new = KV_BY_DENSITY.values()
    assert read() == {("draft", new)}
    assert ("checked", old) in answers
    assert ("checked", new) not in answers
    # And a worker writes that down, though nobody opens the tags.
    wait_for(lambda: site.query("SELECT DISTINCT state FROM datasheets_tag") == [("draft",)])
