import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.chromium import find_chromium

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
expect.set_options(timeout=30_000)


@pytest.fixture
def open_page(site):
    """Makes pages, each a user of its own. A script error, or a request that is not ours, fails."""
    faults = []

    def note_request(request):
        if not request.url.startswith((site.url, "data:")):
            faults.append(request.url)

    def note_message(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(locale="en"):
        context = browser.new_context(
            base_url=site.url, locale=locale, viewport={"width": 1366, "height": 800}
        )
        page = context.new_page()
        page.on("request", note_request)
        page.on("console", note_message)
        page.on("pageerror", faults.append)
        return page

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        yield open_page
        browser.close()
    assert faults == []
