import pytest
from playwright.sync_api import expect

from tests.support import browser_steps as steps


@pytest.mark.shared
@pytest.mark.once
def test_a_seventh_case_has_its_labels_and_a_double_click_deletes_one_tag(site, open_page):
    page = open_page()
    steps.create_own_account(page, site)
    steps.create_project(page)
    index = page.url
    steps.start_tag(page, "FV-1")
    for column in range(3, 7):
        page.locator("#add-point").click()
        page.locator(f"#id_flow-{column}").fill("10")
    expect(page.locator("[data-key=p1] th")).to_be_in_viewport(ratio=0.9)
    expect(page.locator("#id_p1-unit")).to_be_in_viewport(ratio=0.9)
    steps.save(page)
    page.get_by_role("button", name="Copy").click()

    page.goto(index)
    delete = page.get_by_role("button", name="Delete")
    with page.expect_navigation():
        delete.first.click()
    delete.hover()  # the other tag's, where the second click falls once the page has come back
    page.evaluate("addEventListener('submit', () => { window.wasSent = true; })")
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert not page.evaluate("window.wasSent")
    page.reload()
    expect(delete).to_have_count(1)
