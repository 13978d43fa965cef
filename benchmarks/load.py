"""Twenty engineers at work while a book of 500 tags is made. It ends with the book."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles

from benchmarks.timing import each, report
from tests.support.session import PASSWORD, Session, api_of, installation, tag_form
from tests.support.site import wait_for

ENGINEERS, TAGS = 20, 500
PAUSE = 2.0  # mean seconds between one engineer's previews
PREVIEWS_A_SAVE = 15
MAKE_ACCOUNTS = f"""
from accounts.models import Team, User
for n in range({ENGINEERS}):
    user = User.objects.create_user(f"{{n}}@example.com", {PASSWORD!r}, own_team=False)
    Team.objects.get().memberships.create(user=user, role="engineer")
"""


class Engineer:
    """Edits a tag of the book's own project, by name of fluid, so that it is looked up."""

    def __init__(self, address: str, number: int, tag: int) -> None:
        self.user = Session(address).log_in(f"{number}@example.com")
        self.tag, self.path, self.random = tag, f"/tags/{tag}/", random.Random(number)
        self.previews: list[float] = []
        self.saved: list[str] = []
        self.form = self.user.form(self.path)
        self.form |= {"fluid": "water"} | {f"viscosity-{n}": "" for n in range(3)}

    def preview(self) -> None:
        self.form["flow-1"] = f"{self.random.uniform(40, 70):.1f}"
        assert b"Required Kv" in self.user.open(f"{self.path}preview/", self.form)

    def save(self) -> None:
        self.saved.append(f"Save {len(self.saved)}")
        self.form = tag_form(self.user.open(self.path, self.form | {"service": self.saved[-1]}))

    def work(self, until: threading.Event) -> None:
        while not until.wait(self.random.expovariate(1 / PAUSE)):
            self.previews += each(self.preview, 1)
            if self.random.random() < 1 / PREVIEWS_A_SAVE:
                self.save()


def p95(seconds: list[float]) -> float:
    return quantiles(seconds, n=20)[-1]


def main() -> None:
    with installation() as (site, _first):
        assert site.run("shell", "-c", MAKE_ACCOUNTS).returncode == 0
        api = api_of(site)
        project = api.project(TAGS)
        waters = [
            t["id"]
            for t in api(f"projects/{project}/tags?limit=200")["items"]
            if "FV-101" in t["tag"]
        ]
        engineers = [Engineer(site.url, n, waters[n]) for n in range(ENGINEERS)]
        wait_for(lambda: not site.query("SELECT 1 FROM datasheets_job WHERE state != 'done'"), 300)
        alone = []
        for _preview in range(100):
            time.sleep(0.1)
            alone += each(engineers[0].preview, 1)

        ended, start = threading.Event(), time.perf_counter()
        with ThreadPoolExecutor(ENGINEERS) as pool:
            working = [pool.submit(engineer.work, ended) for engineer in engineers]
            try:
                api.book(project)  # which fails if any tag is left out
            finally:
                ended.set()
            for engineer in working:
                engineer.result()  # raises what any request raised
        seconds = time.perf_counter() - start

        for engineer in engineers:
            history = engineer.user.open(f"{engineer.path}review/").decode()
            assert all(f"→ {text}<" in history for text in engineer.saved), "a save was lost"
        assert "ERROR" not in site.log.read_text()
        busy = [took for engineer in engineers for took in engineer.previews]
        saves = sum(len(engineer.saved) for engineer in engineers)
        print(
            f"book in {seconds:.0f} s, with {len(busy)} previews and {saves} saves; none failed or lost"
        )
        for name, times in (("idle", alone), ("under load", busy)):
            print(
                f"preview, {name}: median {1e3 * median(times):.0f} ms, 95th percentile {1e3 * p95(times):.0f} ms"
            )
        report("95th percentile, under load to idle", p95(busy) / p95(alone), 4)


if __name__ == "__main__":
    main()
