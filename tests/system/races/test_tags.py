"""Two writes to one tag, both read before either is stored, on a real server."""

import time
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest
from lxml import html

from tests.support.session import tag_form
from tests.support.site import wait_for

PRESSURES = {"p1": "6 bar(a)", "p2": "3 bar(a)"}
SUMMER = {"case": "summer", "flow": "100 m3/h", **PRESSURES}  # the grid's column 3
WINTER = {"case": "winter", "flow": "200 m3/h", **PRESSURES}
WATER = {"fluid": "water", "t1": "20 degC"}
WAITING = """SELECT 1 FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock'"""


class Race:
    """A project with one tag, whose page is open."""

    def __init__(self, site, user, api):
        self.site, self.user, self.api = site, user, api
        self.project = api("projects", {"name": "Racing"})["id"]
        body = {"tag": "FV-1", "cases": [SUMMER | WATER, WINTER]}
        self.id = api(f"projects/{self.project}/tags", body)["id"]
        self.path = f"/tags/{self.id}/"
        self.form = user.form(self.path)

    def resized(self, **asked):
        grid = self.user.open("/tags/grid/", self.form | asked)
        others = {name: text for name, text in self.form.items() if "-" not in name}
        return others | tag_form(b'<form id="tag-form">' + grid + b"</form>")

    def overlap(self, *posts):
        """Holds the tags until every post waits to write. Gives the pages; one not found is empty."""

        def send(path, form):
            try:
                return self.user.open(path, form).decode()
            except HTTPError as error:
                with error:
                    if error.code != 404:
                        raise
                return ""

        with ThreadPoolExecutor(len(posts)) as pool, self.site.connect() as holder:
            if self.site.on_servers:
                holder.execute("BEGIN; LOCK TABLE datasheets_tag IN EXCLUSIVE MODE")
            else:
                holder.execute("BEGIN IMMEDIATE")
            pages = [pool.submit(send, *post) for post in posts]
            if self.site.on_servers:
                wait_for(lambda: len(self.site.query(WAITING)) >= len(posts), 30)
            else:
                time.sleep(0.5)  # SQLite does not tell who waits
            assert not any(page.done() for page in pages)
            holder.execute("COMMIT")
            return [page.result() for page in pages]

    def save_both(self, first, second):
        """Gives how many of the two were asked to decide."""
        pages = self.overlap((self.path, first), (self.path, second))
        assert all(pages)
        return sum("Not saved" in page for page in pages)

    def cases(self):
        cases = self.api(f"tags/{self.id}")["cases"]
        return [{key: case[key] for key in SUMMER if key in case} for case in cases]

    def names(self):
        return [tag["tag"] for tag in self.api(f"projects/{self.project}/tags")["items"]]


@pytest.fixture
def race(server):
    return Race(*server)


def test_a_rename_and_a_value(race):
    assert race.save_both(race.form | {"case-3": "hot"}, race.form | {"flow-3": "150"}) == 0
    assert race.cases() == [SUMMER | {"case": "hot", "flow": "150 m3/h"}, WINTER]


def test_a_removal_and_a_value(race):
    assert race.save_both(race.resized(remove="3"), race.form | {"flow-3": "150"}) == 1
    assert race.cases() in ([WINTER], [SUMMER | {"flow": "150 m3/h"}, WINTER])


def test_two_unnamed_points(race):
    assert race.save_both(race.resized() | {"flow-5": "1"}, race.resized() | {"p1-5": "5"}) == 0
    added = {(case.get("flow"), case.get("p1")) for case in race.cases()[2:]}
    assert added == {("1 m3/h", None), (None, "5 bar(a)")}


def test_a_unit_and_a_value(race):
    assert race.save_both(race.form | {"dp-unit": "psi"}, race.form | {"service": "Feed"}) == 0
    stored = race.user.form(race.path)
    assert (stored["dp-unit"], stored["service"]) == ("psi", "Feed")


def test_a_double_click_on_save(race):
    typed = race.resized() | {"tag": "FV-2", "flow-1": "5", "flow-5": "1"}
    assert race.save_both(typed, typed) == 0
    assert [case["case"] for case in race.cases()] == ["normal", "summer", "winter", "#6"]
    assert len(race.site.query(f"SELECT 1 FROM datasheets_event WHERE tag_id = {race.id}")) == 2


@pytest.mark.parametrize("page", ["/projects/{}/tags/new/", "/calculator/"])
def test_a_double_click_on_a_new_tag(race, page):
    path = page.format(race.project)
    post = (path, race.user.form(path) | {"tag": "FV-2", "flow-0": "5"})
    assert all("<h1>FV-2</h1>" in page for page in race.overlap(post, post))
    assert race.names() == ["FV-1", "FV-2"]


def test_restoring_a_state_and_a_save(race):
    race.user.open(race.path, race.form | {"flow-3": "150"})
    review = html.fromstring(race.user.open(race.path + "review/").decode())
    oldest = review.xpath("//form[contains(@action, 'restore')]")[-1]
    restore = (oldest.action, dict(oldest.form_values()))
    restored, _saved = race.overlap(restore, (race.path, race.user.form(race.path) | {"pid": "7"}))
    stored = race.user.form(race.path)
    assert (stored["pid"], stored["flow-3"]) == (
        "7",
        "150" if "Not restored" in restored else "100",
    )


def test_the_pipelines_pressures_and_a_save(race):
    path = race.path + "circuit/"
    line = {"start": "7 bar(a)", "end": "2 bar(a)", "size-0": "DN150", "amount-0": "10 m"}
    fill = (path, race.user.form(path, "line") | line | {"fill": "1"})
    filled, saved = race.overlap(fill, (race.path, race.form | {"p2-3": "4"}))
    assert ("Not saved" in filled) != ("Not saved" in saved)
    assert race.cases()[0]["p2"] == ("4 bar(a)" if "Not saved" in filled else "2 bar(a)")


def test_deleting_and_a_save(race):
    _deleted, saved = race.overlap(
        (race.path + "delete/", {}), (race.path, race.form | {"pid": "7"})
    )
    assert race.names() == []
    race.user.open(race.path + "recover/", {})
    assert race.user.form(race.path)["pid"] == ("" if "Not saved" in saved else "7")


def test_restoring_and_removing_for_good(race):
    race.user.open(race.path + "delete/", {})
    restored, purged = race.overlap((race.path + "recover/", {}), (race.path + "purge/", {}))
    assert ("is no longer in the bin" in purged) == bool(restored)
    assert race.names() == (["FV-1"] if restored else [])


def test_restoring_and_taking_its_name(race):
    race.user.open(race.path + "delete/", {})
    new = f"/projects/{race.project}/tags/new/"
    pages = race.overlap((race.path + "recover/", {}), (new, race.user.form(new) | {"tag": "FV-1"}))
    assert ("has taken its name" in pages[0]) != ("already has a tag" in pages[1])
    assert race.names() == ["FV-1"]
