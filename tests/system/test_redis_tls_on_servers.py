"""`rediss://` against a real Redis, whose certificate a private authority made out to localhost."""

import os
import subprocess
import sys

import pytest
import trustme

from tests.support.checkout import ROOT
from tests.support.site import ALL_WELL, is_listening, reserved_port, wait_for

# The health check, and the sending of a job.
CONNECT = """
import django
django.setup()
from valvesite.celery import app
from valvesite.views import health
print(health._state(health._broker))
try:
    app.send_task("nothing", queue="unread")
    print("ok")
except Exception:
    print("down")
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    right, wrong, own = (folder / f"{name}.pem" for name in ("right", "wrong", "own"))
    authority = trustme.CA()
    authority.cert_pem.write_to_path(right)
    trustme.CA().cert_pem.write_to_path(wrong)
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(own)
    with reserved_port() as port:
        listening = ["--bind", "127.0.0.1", "--port", "0", "--tls-port", str(port)]
        files = ["--tls-cert-file", own, "--tls-key-file", own]
        command = ["redis-server", *listening, *files, "--tls-auth-clients", "no", "--save", ""]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
            try:
                wait_for(lambda: is_listening(port), 20)
                yield {"port": port, "right": right, "wrong": wrong}
            finally:
                process.terminate()


@pytest.mark.parametrize(
    ("url", "trusted", "expected"),
    [
        ("localhost:{port}/0", "wrong", "down"),
        ("localhost:{port}/0", "right", "ok"),
        ("127.0.0.1:{port}/0", "right", "down"),
        ("localhost:{port}/0?ssl_ca_certs={wrong}", "wrong", "down"),
        ("127.0.0.1:{port}/0?ssl_ca_certs={right}", "wrong", "down"),
        ("127.0.0.1:{port}/0?ssl_ca_certs={right}&ssl_check_hostname=false", "wrong", "ok"),
        ("127.0.0.1:{port}/0?ssl_cert_reqs=none", "wrong", "ok"),
    ],
)
def test_the_certificate_and_its_name_are_checked(server, url, trusted, expected):
    variables = os.environ | {
        "REDIS_URL": "rediss://" + url.format(**server),
        "SSL_CERT_FILE": str(server[trusted]),  # in place of the system's authorities
        "DJANGO_SETTINGS_MODULE": "valvesite.settings",
    }
    done = subprocess.run(
        [sys.executable, "-c", CONNECT],
        env=variables,
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
    )
    assert done.stdout.split() == [expected, expected]
    assert ("CERTIFICATE_VERIFY_FAILED" in done.stderr) == (expected == "down")


@pytest.mark.migrated
def test_a_worker_connects_only_to_a_server_that_it_trusts(site, server):
    site.env["REDIS_URL"] = "rediss://localhost:{port}/0".format(**server)
    worker = site.start("worker")
    wait_for(lambda: "CERTIFICATE_VERIFY_FAILED" in site.log.read_text())
    site.stop(worker)
    site.env["REDIS_URL"] += "?ssl_ca_certs={right}".format(**server)
    site.serve()
    wait_for(lambda: site.health() == ALL_WELL)
