import re
import uuid

import pytest
from playwright.sync_api import expect

from tests.support import browser_steps as steps


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


@pytest.mark.shared
@pytest.mark.once
def test_typed_work_outlives_a_deletion_and_an_expired_log_in(site, open_page):
    owner, guest = open_page(), open_page()
    email = f"{uuid.uuid4().hex[:8]}@example.com"
    owners_email = steps.create_own_account(owner, site)
    steps.create_project(owner)
    project = owner.url
    owner.get_by_role("link", name="Sharing").click()
    owner.get_by_label("Email").fill(email)
    owner.get_by_label("Role").select_option("engineer")
    press(owner, "Invite")
    guest.goto(re.search(r"http\S+", owner.get_by_role("status").inner_text())[0])
    guest.get_by_label("Password*", exact=True).fill(steps.PASSWORD)
    guest.get_by_label("Password (again)").fill(steps.PASSWORD)
    press(guest, "Accept")
    guest.goto(project)
    steps.start_tag(guest, "FV-101")
    steps.fill_first_example(guest)

    owner.goto(f"{project}settings/")
    press(owner, "Delete")
    steps.save(guest)
    expect(guest.get_by_role("alert")).to_contain_text("“Unit 100” is in the bin")
    expect(guest.get_by_label("What you typed")).to_have_value(re.compile("Tag: FV-101"))

    owner.goto("/bin/")
    press(owner, "Restore")
    guest.context.clear_cookies(name="sessionid")
    press(guest, "Send it again")
    steps.log_in(guest, email)
    press(guest, "Send it again")
    expect(guest.get_by_role("heading", level=1)).to_contain_text("FV-101")

    # Someone else logs in at this browser, in another tab, while the tag is open.
    guest.get_by_label("Service", exact=True).fill("Typed by the guest")
    other_tab = guest.context.new_page()
    other_tab.goto(project)
    press(other_tab, "Log out")
    steps.log_in(other_tab, owners_email)
    steps.save(guest)
    expect(guest.get_by_role("main")).to_contain_text("someone else has logged in")
    press(other_tab, "Log out")
    steps.log_in(other_tab, email)
    guest.reload()
    press(guest, "Send it again")
    expect(guest.get_by_label("Service", exact=True)).to_have_value("Typed by the guest")
