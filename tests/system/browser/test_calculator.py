import pytest
from playwright.sync_api import expect

from tests.support import browser_steps as steps


@pytest.mark.shared
@pytest.mark.once
def test_the_calculator_follows_its_project_and_shows_a_refusal(site, open_page):
    page = open_page()
    steps.create_own_account(page, site)
    steps.create_project(page, "Metric")
    steps.start_tag(page, "FV-1")
    steps.save(page)
    page.goto("/projects/new/")
    page.get_by_label("Project name").fill("American")
    page.locator("#id_units").select_option("us")
    page.locator("#id_coefficient").select_option("Cv")
    page.get_by_role("button", name="Create project").click()

    page.get_by_role("link", name="Calculator").click()
    page.get_by_label("Fluid", exact=True).fill("water")
    steps.fill_row(page, "Flow", value="100")
    steps.fill_row(page, "Inlet pressure", value="80")
    steps.fill_row(page, "Pressure drop", value="1")
    steps.fill_row(page, "Inlet temperature", value="60")
    headline = page.locator("#results .headline td").first
    expect(headline).to_have_text("100")  # Cv: 100 gpm at 1 psi
    page.locator("#id_project").select_option(label="Metric")
    expect(headline).to_have_text("86.5")  # Kv = 0.865 Cv: the numbers have kept their units
    expect(page.get_by_label("Inlet density, unit")).to_have_value("kg/m3")

    page.get_by_label("Nominal size").fill("DN80")
    valve = page.locator("#id_valve option", has_text="Globe DN150 Kvs 400 EQ")
    page.locator("#id_valve").select_option(valve.get_attribute("value"))
    expect(page.locator("#set-aside")).to_contain_text("DN80")
    page.get_by_label("Tag*").fill("FV-1")
    page.get_by_role("button", name="Save as a tag").click()
    expect(page.get_by_text("already has a tag of that name")).to_be_in_viewport()
    page.get_by_label("Tag*").fill("FV-2")
    page.get_by_role("button", name="Save as a tag").dblclick()
    page.get_by_role("button", name="Drop the valve").click()
    expect(page.get_by_label("Nominal size")).to_be_visible()
    expect(headline).to_have_text("86.5")
