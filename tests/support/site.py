"""A real installation for tests: `valvesite` processes on a database and a broker of their own."""

import json
import os
import re
import socket
import sqlite3
import subprocess
import sys
import time
import uuid
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psycopg

from tests.support.checkout import ROOT

PROGRAM = (sys.executable, str(ROOT / "manage.py"))
ALL_WELL = (200, {"database": "ok", "broker": "ok", "worker": "ok"})
ON_SERVERS = bool(os.environ.get("DATABASE_URL"))
PORTS = range(24_000, 25_000)  # below those that the system gives to outgoing connections


@contextmanager
def reserved_port():
    """A TCP port that no other test takes, even while our server is down.

    Tests in other processes keep off it because we hold the UDP port of the same number.
    """
    for port in PORTS:
        with socket.socket(type=socket.SOCK_DGRAM) as claim:
            try:
                claim.bind(("127.0.0.1", port))
                socket.create_server(("127.0.0.1", port)).close()
            except OSError:
                continue
            yield port
            return
    raise OSError("No port is free.")


def wait_for(condition, seconds=120, every=0.1):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(every)
    return value


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def descendants(pid):
    """The living processes of its family, itself included."""
    table = subprocess.run(
        ["ps", "-A", "-o", "pid=,ppid=,stat="], capture_output=True, text=True, check=True
    )
    living = {
        int(child): int(parent)
        for child, parent, state in map(str.split, table.stdout.splitlines())
        if state[0] != "Z"
    }
    found = {pid}
    while more := {child for child, parent in living.items() if parent in found} - found:
        found |= more
    return found & set(living)


class Site:
    def __init__(self, folder, program=PROGRAM, *, on_servers=ON_SERVERS, copy_of=None):
        """Its database is empty, or a copy of that of another site, which must be at rest."""
        folder.mkdir(exist_ok=True)
        self.folder, self.program, self.on_servers = folder, program, on_servers
        self.copy_of = copy_of
        self.cleanup = ExitStack()
        self.port = self.cleanup.enter_context(reserved_port())
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / "output.log"
        unwanted = [
            "DJANGO_SETTINGS_MODULE",
            *([] if on_servers else ["DATABASE_URL", "REDIS_URL"]),
        ]
        self.env = {name: value for name, value in os.environ.items() if name not in unwanted}
        self.env |= {"VALVESITE_DATA": str(folder / "data"), "SITE_URL": self.url}

    def __enter__(self):
        if self.on_servers:
            name = f"valvesite_{uuid.uuid4().hex}"
            template = f"TEMPLATE {self.copy_of.database}" if self.copy_of else ""
            self.on_postgres(f"CREATE DATABASE {name} {template}")
            self.cleanup.callback(self.on_postgres, f"DROP DATABASE {name} WITH (FORCE)")
            self.database = name
            self.env["DATABASE_URL"] = (
                urlsplit(self.env["DATABASE_URL"])._replace(path=name).geturl()
            )
            # Its own Redis, so that a test may stop it.
            self.redis_port = self.cleanup.enter_context(reserved_port())
            self.env["REDIS_URL"] = f"redis://127.0.0.1:{self.redis_port}/0"
            self.start_redis()
        elif self.copy_of:
            (self.folder / "data").mkdir(mode=0o700)
            with self.copy_of.connect() as source, self.connect() as target:
                source.backup(target)
        return self

    def __exit__(self, *error):
        self.cleanup.close()
        if self.log.exists():
            print(self.log.read_text())

    def on_postgres(self, statement):
        with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as connection:
            connection.execute(statement)

    def connect(self):
        if self.on_servers:
            return closing(psycopg.connect(self.env["DATABASE_URL"], autocommit=True))
        file = self.folder / "data/valvesite.sqlite3"
        return closing(sqlite3.connect(file, timeout=30, isolation_level=None))

    def query(self, statement):
        with self.connect() as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def cut_off_postgres(self):
        self.on_postgres(f"ALTER DATABASE {self.database} ALLOW_CONNECTIONS false")
        self.on_postgres(
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{self.database}'"
        )

    def start_redis(self):
        options = ["--port", str(self.redis_port), "--bind", "127.0.0.1", "--save", ""]
        self.redis = self._spawn(["redis-server", *options, "--loglevel", "warning"])
        wait_for(lambda: is_listening(self.redis_port))

    def _spawn(self, command):
        with self.log.open("ab") as log:
            process = subprocess.Popen(
                command, env=self.env, cwd=self.folder, stdout=log, stderr=log
            )
        self.cleanup.callback(self.stop, process)
        return process

    def start(self, *arguments, program=None):
        return self._spawn([*(program or self.program), *arguments])

    def run(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, env=self.env, cwd=self.folder, capture_output=True, text=True, check=False
        )

    def stop(self, process):
        process.terminate()
        try:
            process.wait(90)  # a worker first finishes the jobs that it holds
        finally:
            process.kill()

    def serve(self, *options):
        before = len(self.log.read_text()) if self.log.exists() else 0
        process = self.start("serve", "--port", str(self.port), *options)
        wait_for(
            lambda: "is running" in self.log.read_text()[before:] or process.poll() is not None
        )
        assert process.poll() is None, self.log.read_text()
        return process

    def first_link(self):
        return wait_for(lambda: re.search(r"http\S+/first/\S+", self.log.read_text()))[0]

    def answer(self, path, headers, method="GET"):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            connection.request(method, path, headers=headers)
            response = connection.getresponse()
            response.body = response.read()
            return response

    def get(self, path):
        response = self.answer(path, {})
        return response.status, response.body

    def health(self):
        status, body = self.get("/healthz")
        return status, json.loads(body)
