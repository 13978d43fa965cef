"""Saves of a team's fluid at the same moment, on a real server."""

import re

from tests.support.overlap import post_at_once

CHANGES = {
    "density": "850 kg/m3", "viscosity": "9 cP", "vapour_pressure": "2 kPa(a)",
    "critical_pressure": "15 bar(a)",
}  # fmt: skip


def test_saves_that_overlap_make_one_fluid_and_lose_no_value(server):
    user = server.user
    oil = {"name": "Oil", "density": "900 kg/m3"}
    pages = post_at_once(
        user, "/fluids/new/", [user.form("/fluids/new/", "fluid-form") | oil for _ in range(4)]
    )
    assert sum("already has a fluid of that name" in page for page in pages) == 3

    path = re.search(r'href="(/fluids/\d+/)"', user.open("/fluids/").decode())[1]
    opened = user.form(path, "fluid-form")
    post_at_once(user, path, [opened | {key: text} for key, text in CHANGES.items()])
    stored = user.form(path, "fluid-form")
    assert {key: stored[key] for key in CHANGES} == CHANGES
