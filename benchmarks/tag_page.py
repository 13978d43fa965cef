"""The live preview, and the time from Save to the PDF, over HTTP with a real worker."""

from itertools import count
from statistics import median

from benchmarks.timing import each, plain_baseline, report
from tests.support.session import installation

if __name__ == "__main__":
    baseline = plain_baseline()
    print(f"plain baseline: {baseline * 1e3:.0f} ms a page")
    with installation() as (_site, user):
        tags = user.example_tags()
        for tag in tags:
            form = user.form(tag)
            times = each(lambda: user.open(f"{tag}preview/", form), 100)  # noqa: B023
            what = f"preview of {form['tag']}, median {median(times) * 1e3:.0f} ms, 95th percentile"
            report(what, times[94] * 1e3, 50, "ms")
        form, flows = user.form(tags[0]), count(61)

        def save_and_download() -> None:
            user.open(tags[0], form | {"flow-1": str(next(flows))})  # and the page that follows
            assert user.open(f"{tags[0]}sheet-en.pdf").startswith(b"%PDF")

        seconds = median(each(save_and_download, 15))
        report(f"Save to PDF, {seconds * 1e3:.0f} ms, to the baseline", seconds / baseline, 2)
