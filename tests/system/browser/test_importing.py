"""The import page: the user's own sheet, its doubts, and a heading corrected by a click."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support import browser_steps as steps
from tests.support.workbooks import Shown, xlsx

pytestmark = pytest.mark.shared

ROWS = [
    ["Control valves, unit 100"],
    ["Tag", "Fluid", "Phase", "Flow (m3/h)", "P1 (barg)", "P2 (barg)", "Soortelijke massa (kg/m3)"],
    ["FV-1", "oil", "liquid", Shown(80, old="72 "), 6, 2, 850],
    ["FV-2", "oil", "liquid", Shown(30, '0 "t/h"'), 6, 2, 850],
    [Shown(each, struck=True) for each in ("FV-3", "oil", "liquid", 9, 6, 2, 850)],
]


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_a_heading_is_corrected_in_the_sheet_and_a_doubt_follows_its_tag(site, open_page):
    page = open_page()
    steps.create_own_account(page, site)
    steps.create_project(page)
    page.get_by_role("link", name="Import", exact=True).click()
    page.locator("#id_file").set_input_files(
        {"name": "list.xlsx", "mimeType": "application/zip", "buffer": xlsx(ROWS)}
    )
    press(page, "Preview")
    expect(page.locator("#reading-doubts tr")).to_have_count(2)
    expect(page.locator("#cell-0-A5 s")).to_have_text("FV-3")
    assert Axe().run(page).response["violations"] == []

    heading = page.locator("#cell-0-G2 a")
    dialog = page.locator("#correction")
    heading.click()
    dialog.get_by_label("Read as").select_option("viscosity")
    dialog.get_by_role("button", name="Cancel").click()
    heading.click()
    expect(dialog.get_by_label("Read as")).to_have_value("")
    expect(dialog.get_by_label("Unit", exact=True)).to_have_value("kg/m3")
    dialog.get_by_label("Read as").select_option("density")
    press(page, "Read it so")
    expect(page.locator("#cell-0-G3")).to_have_class("read-value")
    expect(page.locator("#reading-doubts tr")).to_have_count(1)

    press(page, "Confirm the import")
    page.get_by_role("link", name="FV-2", exact=True).click()
    expect(page.get_by_text("Cell List!D4: Its format shows t/h").first).to_be_visible()
