"""Complete, from its button to the saved tags, and the grid. Over HTTP, with a real worker."""

import time
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.timing import each, report
from tests.support import browser_steps
from tests.support.cases import DATA
from tests.support.chromium import find_chromium
from tests.support.session import api_of, installation
from tests.support.site import wait_for

TAGS_IN_THE_LIST = 12


def process_list(tags: int) -> bytes:
    """The sample's three-point tags, over and over. Each round has other flows."""
    heading, *rows = (DATA / "process-list.csv").read_text().splitlines()
    lines = [heading]
    for number in range(tags):
        for row in rows[3 * (number % TAGS_IN_THE_LIST) :][:3]:
            cells = row.split(",")
            flow, unit = cells[5].split()
            cells[5] = f"{float(flow) * (1 - number / 5000):.2f} {unit}"
            lines.append(f"T{number}-" + ",".join(cells))
    return "\n".join(lines).encode()


def seconds_to_complete(user, api, tags: int) -> tuple[int, float]:
    project = api("projects", {"name": f"{tags} tags"})["id"]
    user.open(f"/projects/{project}/standard/", {"source": "asme"})
    api(f"projects/{project}/import", process_list(tags))

    def is_sized() -> bool:
        time.sleep(1)
        return b'"isPending": false' in user.open(f"/projects/{project}/grid/?levels")

    wait_for(is_sized, 600)
    start = time.perf_counter()
    page = user.open(f"/projects/{project}/complete/", {"all": "1"})
    while b'id="planning"' in page:
        time.sleep(0.5)
        page = user.open(user.location)
    assert f"Tags changed: {tags}.".encode() in user.open(user.location, {"apply": "1"})
    seconds = time.perf_counter() - start
    wait_for(is_sized, 600)
    return project, seconds


def main() -> None:
    with installation() as (site, user), sync_playwright() as playwright:
        api = api_of(site)
        _project, fewer = seconds_to_complete(user, api, 100)
        project, seconds = seconds_to_complete(user, api, 500)
        report("Complete of 500 tags", seconds, 60, "s")
        report("  to 100", seconds / fewer, 6)
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page = browser.new_context(base_url=site.url).new_page()
        page.goto("/")
        browser_steps.log_in(page)

        def open_the_grid() -> None:
            page.goto(f"/projects/{project}/grid/")
            page.evaluate("new Promise(requestAnimationFrame)")

        report(
            "grid of 500, to its first frame in a browser",
            1e3 * median(each(open_the_grid, 9)),
            300,
            "ms",
        )


if __name__ == "__main__":
    main()
