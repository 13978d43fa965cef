import re

import pytest
from playwright.sync_api import expect

from datasheets.fields.lines import NUMBERS
from tests.support import browser_steps as steps
from tests.support.cases import marked_lines


def press(page, name, text=None):
    if text:
        page.locator("#id_text").fill(text)
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


def review(page):
    page.get_by_role("link", name="Review", exact=True).click()


@pytest.mark.shared
def test_two_people_edit_check_and_issue_twice(site, open_page):
    author, checker = open_page(), open_page()
    team = steps.create_own_account(author, site)
    author.get_by_role("link", name="Teams").click()
    author.get_by_role("main").get_by_role("link", name=team).click()
    author.get_by_label("Email").fill("second@example.com")
    press(author, "Invite")
    checker.goto(re.search(r"http\S+", author.get_by_role("status").inner_text())[0])
    checker.get_by_label("Your name").fill("Second engineer")
    checker.get_by_label("Password*", exact=True).fill(steps.PASSWORD)
    checker.get_by_label("Password (again)").fill(steps.PASSWORD)
    press(checker, "Accept")

    author.get_by_role("link", name="Projects").click()
    steps.create_project(author)
    steps.start_tag(author, "FV-101")
    steps.fill_first_example(author)
    steps.save(author)
    checker.goto(author.url)
    author.get_by_label("Service", exact=True).fill("Boiler feed")
    steps.fill_row(author, "Inlet temperature", normal="364")
    checker.get_by_label("Inlet pipe").fill("DN150")
    steps.fill_row(checker, "Inlet temperature", normal="365")
    steps.save(author)
    steps.save(checker)
    expect(checker.get_by_role("alert")).to_contain_text(re.compile(r"365 K\s*364 K"))
    steps.save(checker)
    expect(checker.get_by_label("Service", exact=True)).to_have_value("Boiler feed")
    expect(checker.get_by_label("Inlet pipe")).to_have_value("DN150")

    def check_and_issue(label):
        review(checker)
        press(checker, "Mark as checked")
        review(author)
        press(author, "Approve")
        press(author, f"Issue revision {label}", "For enquiry")
        return steps.downloaded(author, f"{label}, English")

    first = check_and_issue("A")
    author.get_by_role("link", name="Sizing").click()
    steps.fill_row(author, "Outlet pressure", normal="250")
    steps.save(author)
    second = check_and_issue("B")
    assert marked_lines(second, "B") == {NUMBERS[name] for name in ("p2", "dp", "kv")}
    assert {NUMBERS[name] for name in ("service", "flow", "p1")} <= marked_lines(second, "A")
    assert steps.downloaded(author, "A, English") == first
