"""The commands as real processes."""

import signal
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import PathDistribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.support.cases import DATA, pdf_text
from tests.support.checkout import PYPROJECT
from tests.support.session import first_user
from tests.support.site import ALL_WELL, ON_SERVERS, ROOT, Site, descendants, is_listening, wait_for


@pytest.mark.parametrize(
    "ending",
    [
        pytest.param(signal.SIGINT, id="ctrl-c"),
        pytest.param(signal.SIGKILL, id="killed", marks=pytest.mark.migrated),
    ],
)
def test_serve_starts_everything_and_leaves_nothing_behind(site, ending):
    serve = site.serve()
    wait_for(lambda: site.health() == ALL_WELL)
    family = descendants(serve.pid)
    assert len(family) == 7  # serve; the web server and its two; the worker and its two
    serve.send_signal(ending)
    assert serve.wait(20) == (0 if ending == signal.SIGINT else -signal.SIGKILL)
    wait_for(lambda: not any(map(descendants, family)))
    assert not is_listening(site.port)


@pytest.mark.migrated
def test_healthz_tells_the_truth(site):
    site.serve("--no-worker")
    assert site.health() == (503, ALL_WELL[1] | {"worker": "down"})
    worker = site.start("worker")
    wait_for(lambda: site.health() == ALL_WELL)
    site.stop(worker)
    assert site.health()[1]["worker"] == "down"
    if ON_SERVERS:
        site.stop(site.redis)
    else:
        (site.folder / "data/queue").rename(site.folder / "data/gone")
    assert site.health() == (503, {"database": "ok", "broker": "down", "worker": "down"})
    if ON_SERVERS:
        site.cut_off_postgres()
    else:
        (site.folder / "data").rename(site.folder / "gone")
    assert site.health()[1]["database"] == "down"


@pytest.mark.shared
def test_a_taken_port_is_explained(site):
    assert "Choose another port" in site.run("serve", "--port", site.port).stderr


@pytest.mark.shared
def test_a_host_with_a_port_is_explained(site):
    assert "Give --host an address" in site.run("serve", "--host", "[::1]:80").stderr


@pytest.mark.migrated
@pytest.mark.parametrize(("host", "linked"), [("::1", "[::1]"), ("127.0.0.2", "127.0.0.2")])
@pytest.mark.once
def test_the_printed_link_works_for_another_host(site, host, linked):
    del site.env["SITE_URL"]
    site.url = f"http://{linked}:{site.port}"
    site.serve("--host", host, "--no-worker")
    assert site.first_link().startswith(site.url)
    assert b"No projects yet" in first_user(site).open("/")


@pytest.mark.once
def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "-o", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    venv.create(tmp_path / "env")
    python = tmp_path / "env/bin/python"
    install = ["--python", python, "install", "--no-deps", "--quiet", *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    # The dependencies are borrowed rather than downloaded again; the checkout stays off the path.
    packages = next((tmp_path / "env").glob("lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    declared = PathDistribution(next(packages.glob("valvesite-*.dist-info"))).requires
    ranges = PYPROJECT["project"]["dependencies"]
    assert set(map(Requirement, declared)) == set(map(Requirement, ranges))

    with Site(tmp_path, [str(tmp_path / "env/bin/valvesite")]) as site:
        assert "46.09" in site.run("size", DATA / "valve-list.csv").stdout
        site.run("sheet", DATA / "valve-list.csv", "-o", "out.pdf", "--lang", "it")
        assert "Foglio di specifica" in pdf_text((tmp_path / "out.pdf").read_bytes())
        assert not Path(site.env["VALVESITE_DATA"]).exists()
        site.serve()
        wait_for(lambda: site.health() == ALL_WELL)
        assert b"Create the first account" in site.get(site.first_link().removeprefix(site.url))[1]
        assert site.get("/static/js/tag.js")[0] == 200
