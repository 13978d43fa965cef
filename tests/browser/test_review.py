import re
from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import expect

from tests.browser import steps
from tests.cases import marked_lines
from tests.session import first_user


def press(page, name, text=None):
    if text:
        page.locator("#id_text").fill(text)
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


def review(page):
    page.get_by_role("link", name="Review", exact=True).click()


def test_two_people_edit_check_and_issue_twice(site, open_page):
    site.serve()
    author, checker = open_page(), open_page()
    steps.create_first_account(author, site)
    author.get_by_role("link", name="Teams").click()
    author.get_by_role("main").get_by_role("link", name="First engineer").click()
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
    expect(checker.get_by_role("alert")).to_contain_text("365 K364 K")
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
    assert marked_lines(second, "B") == {18, 19, 30}  # outlet pressure, drop and Kv
    assert {2, 16, 17} <= marked_lines(second, "A")
    assert steps.downloaded(author, "A, English") == first


def test_saves_that_race_lose_nothing(site):
    site.serve("--no-worker")
    user = first_user(site)
    path = user.example_tags(wait=False)[0]
    opened = user.form(path)
    lines = ("location", "pid", "line", "hazards", "face_to_face", "spring_range", "tubing", "ndt")
    with ThreadPoolExecutor(len(lines)) as pool:
        list(pool.map(lambda key: user.open(path, opened | {key: f"by {key}"}), lines))
        pages = list(
            pool.map(lambda flow: user.open(path, opened | {"flow-1": str(flow)}), range(61, 67))
        )
    stored = user.form(path)
    assert [stored[key] for key in lines] == [f"by {key}" for key in lines]
    # One of the six was saved, and the other five were shown its value.
    assert sum(f"<td>{stored['flow-1']} m3/h</td></tr>".encode() in page for page in pages) == 5
