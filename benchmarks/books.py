"""From an import to a book, and the size of a project, through the API with two worker processes."""

import json
import subprocess
import threading
import time
from itertools import count
from pathlib import Path
from statistics import median
from urllib.request import Request

from benchmarks.timing import each, plain_baseline, report
from tests.session import Session, installation

LIST = (Path(__file__).parent.parent / "tests/data/valve-list.csv").read_text().splitlines()


def valve_list(tags: int) -> bytes:
    rows = (f"T{n}-{row}" for n in range(tags) for row in LIST[1 + 3 * (n % 6) : 4 + 3 * (n % 6)])
    return "\n".join([LIST[0], *rows]).encode()


class Api:
    def __init__(self, user: Session, token: str) -> None:
        self.user, self.token = user, token

    def call(self, path: str, body: object = None) -> bytes:
        kind, data = "application/json", None if body is None else b""
        if isinstance(body, bytes):
            kind = "multipart/form-data; boundary=cut"
            data = (
                b'--cut\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
                + body
                + b"\r\n--cut--\r\n"
            )
        elif body is not None:
            data = json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": kind}
        with self.user.opener.open(
            Request(f"{self.user.address}/api/v1/{path}", data, headers), timeout=300
        ) as answer:
            return bytes(answer.read())

    def project(self, tags: int) -> int:
        pk = json.loads(self.call("projects", {"name": str(tags)}))["id"]
        self.call(f"projects/{pk}/import", valve_list(tags))
        return int(pk)

    def book(self, project: int, lang: str = "en") -> None:
        job = json.loads(self.call(f"projects/{project}/books", {"lang": lang}))
        deadline = time.monotonic() + 600
        while job["state"] != "done":
            assert job["state"] != "failed" and time.monotonic() < deadline, job  # noqa: PT018
            time.sleep(0.2)
            job = json.loads(self.call(f"jobs/{job['id']}"))
        assert self.call(f"jobs/{job['id']}/file").startswith(b"%PDF")


def peak_megabytes(port_folder: str) -> float:
    """The high-water mark of the installation's largest process. Linux only."""
    pids = subprocess.run(
        ["pgrep", "-f", "m valvesite"], capture_output=True, text=True, check=True
    ).stdout.split()
    ours = [
        pid for pid in pids if port_folder.encode() in Path(f"/proc/{pid}/environ").read_bytes()
    ]
    lines = (line for pid in ours for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return max(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


def main() -> None:
    baseline, flows = plain_baseline(), count(61)
    print(f"plain baseline: {baseline * 1e3:.0f} ms a page")
    with installation() as (site, user):
        api = Api(user, site.run("token", "first@example.com").stdout.strip())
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
            api.call(f"projects/{project}/import", b"tag,packing\nT0-FV-101,PTFE")
            report(
                "  again, one tag changed",
                each(lambda: api.book(project), 1)[0] / (tags * baseline),
                0.05,
            )
        report("largest process", peak_megabytes(str(site.folder)), 400, "MB")
        (other := threading.Thread(target=api.book, args=(api.project(100), "it"))).start()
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
