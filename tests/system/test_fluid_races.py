"""Saves of a team's fluid at the same moment, on a real server."""

import re
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from lxml import html

from tests.support.session import first_user

CHANGES = {
    "density": "850 kg/m3", "viscosity": "9 cP", "vapour_pressure": "2 kPa(a)",
    "critical_pressure": "15 bar(a)",
}  # fmt: skip


def form_of(user, path):
    page = html.fromstring(user.open(path).decode())
    return dict(page.get_element_by_id("fluid-form").form_values())


def at_once(user, path, forms):
    start = Barrier(len(forms))

    def send(form):
        start.wait()
        return user.open(path, form).decode()

    with ThreadPoolExecutor(len(forms)) as pool:
        return list(pool.map(send, forms))


@pytest.mark.migrated
def test_saves_that_overlap_make_one_fluid_and_lose_no_value(site):
    site.serve("--no-worker")
    user = first_user(site)
    oil = {"name": "Oil", "density": "900 kg/m3"}
    pages = at_once(user, "/fluids/new/", [form_of(user, "/fluids/new/") | oil for _ in range(4)])
    assert sum("already has a fluid of that name" in page for page in pages) == 3

    path = re.search(r'href="(/fluids/\d+/)"', user.open("/fluids/").decode())[1]
    opened = form_of(user, path)
    at_once(user, path, [opened | {key: text} for key, text in CHANGES.items()])
    stored = form_of(user, path)
    assert {key: stored[key] for key in CHANGES} == CHANGES
