import json

import pytest
from playwright.sync_api import expect

from tests.support import browser_steps as steps
from tests.support.cases import pdf_text
from tests.support.findings import HOT_STEAM, SOUND
from tests.support.session import api_of


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def take_step_for_all(page, name):
    expect(page.locator("#index")).not_to_contain_text("waiting to be sized")
    expect(page.locator("#index")).not_to_have_attribute("hx-trigger", "every 1s")
    page.get_by_label("Tick all on this page").check()
    page.get_by_label("Description of the revision").fill("First issue")
    press(page, name)


@pytest.mark.shared
def test_a_stop_is_met_corrected_on_one_tag_and_accepted_on_another(site, open_page):
    page = open_page()
    api = api_of(site, steps.create_own_account(page, site))
    project = api("projects", {"name": "Steam"})["id"]
    unsafe = [SOUND | HOT_STEAM | {"tag": name} for name in ("PV-1", "PV-2")]
    api(f"projects/{project}/import", json.dumps(unsafe).encode())
    index = f"/projects/{project}/"

    page.goto(f"{index}settings/")
    page.get_by_label("A sheet is").select_option("none")
    steps.save(page)
    expect(page.locator("#tally-stop")).to_have_text("With a stop: 2")
    take_step_for_all(page, "Issue")
    expect(page.get_by_role("status").last).to_contain_text("PV-1, PV-2: It has a stop")

    page.get_by_role("link", name="PV-1").click()
    page.locator("#results .rating_exceeded a").click()
    rating = page.get_by_label("Pressure rating")
    expect(rating).to_be_focused()
    expect(page.locator("#div_id_rating")).to_contain_text("bears 8.4 bar at 350 °C")
    rating.fill("300#")
    expect(page.locator("#div_id_rating .taken")).to_have_text("Taken as: Class 300")
    expect(page.locator(".finding, #results .findings")).to_have_count(0)
    steps.save(page)

    page.goto(index)
    expect(page.locator("#tally-stop")).to_have_text("With a stop: 1")
    expect(page.locator("#tally-waiting")).to_have_count(0)
    page.goto(f"{index}?findings=stop")
    page.get_by_role("link", name="1 stop").click()
    expect(page.get_by_role("button", name="Issue revision A")).to_be_disabled()
    page.get_by_text("Accept with a reason").click()
    page.get_by_label("Reason").fill("Relieved at 8 bar")
    press(page, "Accept")
    review = page.url

    page.goto(index)
    take_step_for_all(page, "Issue")
    expect(page.get_by_role("status").last).to_contain_text("“issued”: 2")
    page.goto(review)
    text = " ".join(pdf_text(steps.downloaded(page, "A, English")).split())
    assert "Accepted by First engineer" in text
    assert "Relieved" in text
