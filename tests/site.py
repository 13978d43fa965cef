"""A real installation for tests: `valvesite` processes on a database and a broker of their own."""

import json
import os
import re
import socket
import subprocess
import sys
import time
import uuid
from contextlib import ExitStack
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

ROOT = Path(__file__).parent.parent
ON_SERVERS = bool(os.environ.get("DATABASE_URL"))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(0.1)
    return value


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Site:
    def __init__(self, folder, program=(sys.executable, str(ROOT / "manage.py"))):
        self.folder, self.program, self.port = folder, program, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / "output.log"
        self.cleanup = ExitStack()
        self.env = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        self.env |= {"VALVESITE_DATA": str(folder / "data"), "SITE_URL": self.url}

    def __enter__(self):
        if ON_SERVERS:
            name = f"valvesite_{uuid.uuid4().hex}"
            self.on_postgres(f"CREATE DATABASE {name}")
            self.cleanup.callback(self.on_postgres, f"DROP DATABASE {name} WITH (FORCE)")
            self.database = name
            self.env["DATABASE_URL"] = (
                urlsplit(self.env["DATABASE_URL"])._replace(path=name).geturl()
            )
            # Its own Redis, so that a test may stop it.
            self.redis_port = free_port()
            self.env["REDIS_URL"] = f"redis://127.0.0.1:{self.redis_port}/0"
            self.start_redis()
        return self

    def __exit__(self, *error):
        self.cleanup.close()
        if self.log.exists():
            print(self.log.read_text())

    def on_postgres(self, statement):
        with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as connection:
            connection.execute(statement)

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

    def start(self, *arguments):
        return self._spawn([*self.program, *arguments])

    def run(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, env=self.env, cwd=self.folder, capture_output=True, text=True, check=False
        )

    def stop(self, process):
        process.terminate()
        try:
            process.wait(20)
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

    def get(self, path):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=30)
        try:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def health(self):
        status, body = self.get("/healthz")
        return status, json.loads(body)
