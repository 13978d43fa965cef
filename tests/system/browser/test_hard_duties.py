import pytest
from playwright.sync_api import expect

from tests.support import browser_steps as steps


@pytest.mark.shared
def test_a_start_up_case_is_given_its_role_and_a_plate_is_chosen(site, open_page):
    page = open_page()
    steps.create_own_account(page, site)
    steps.create_project(page)
    steps.start_tag(page, "FV-1")
    page.get_by_label("Fluid", exact=True).fill("water")
    page.get_by_role("button", name="Add an operating point").click()
    page.get_by_label("Name of case 4").fill("start-up")
    for label, normal, start_up in (
        ("Flow", "60", "1"),
        ("Inlet pressure", "120", "20"),
        ("Outlet pressure", "6", "6"),
        ("Inlet temperature", "110", ""),
    ):
        steps.fill_row(page, label, **{"normal": normal, "case 4": start_up})
    for pipe in ("Inlet pipe", "Outlet pipe"):
        page.get_by_label(pipe).fill("DN100")
    expect(page.locator("#results")).to_contain_text("“start-up” is taken as continuous")
    page.get_by_label("Role of the case, case 4").select_option("occasional")
    expect(page.locator("#results")).not_to_contain_text("is taken as continuous")

    page.get_by_role("button", name="Suggest valves").click()
    expect(page.locator("#why")).to_contain_text("4-stage globe")
    page.get_by_role("link", name="Try a plate after the valve").click()
    page.get_by_role("button", name="Use the two").click()
    expect(page.locator("#results")).to_contain_text("Δp across the plate")
    expect(page.locator("#results")).to_contain_text("Pressure through the stages, estimated")
    text = " ".join(steps.sheet_text(page).split())
    assert "Plate in the outlet pipe: Kv" in text
    assert "need only pass: start-up" in text
