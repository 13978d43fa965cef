"""From an import to a book, and the size of a project, through the API with two worker processes."""

import threading
import time
from itertools import count
from statistics import median

from benchmarks.timing import each, peak_megabytes, plain_baseline, report
from tests.support.session import api_of, installation


def main() -> None:
    baseline, flows = plain_baseline(), count(61)
    print(f"plain baseline: {baseline * 1e3:.0f} ms a page")
    with installation() as (site, user):
        api = api_of(site)
        tag = user.example_tags()[0]
        form = user.form(tag)

        def single() -> None:
            user.open(tag, form | {"flow-1": str(next(flows)), "base": ""})
            assert user.open(f"{tag}sheet-en.pdf").startswith(b"%PDF")

        usual = median(each(single, 7))
        for tags in (100, 500):
            start = time.perf_counter()
            api.book(project := api.project(tags))
            report(
                f"import to a book of {tags}",
                (time.perf_counter() - start) / (tags * baseline),
                0.3,
            )
            api(f"projects/{project}/import", b"tag,packing\nT0-FV-101,PTFE")
            report(
                "  again, one tag changed",
                each(lambda: api.book(project), 1)[0] / (tags * baseline),
                0.05,
            )
        report("largest process", peak_megabytes(site.server.pid), 400, "MB")
        (other := threading.Thread(target=api.book, args=[api.project(100)])).start()
        time.sleep(1)
        report(
            "a single sheet during a book, to its usual time", median(each(single, 5)) / usual, 3
        )
        other.join()
        seconds = []
        for tags in (500, 5000):
            start = time.perf_counter()
            project = api.project(tags)
            seconds.append(time.perf_counter() - start)
            times = each(lambda: user.open(f"/projects/{project}/"), 9)  # noqa: B023
            report(f"index of {tags}, while the worker sizes them", 1e3 * median(times), 200, "ms")
        report(f"import of 5,000, {seconds[1]:.1f} s, to 500", seconds[1] / seconds[0], 12)


if __name__ == "__main__":
    main()
