"""Backup and restore, as real commands."""

import gzip
import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from hashlib import sha256

import pytest

from tests.support.cases import DATA, WATER
from tests.support.session import Api, Session, api_of, first_user
from tests.support.site import Site, wait_for

STORED = DATA / "stored/format-1.backup"
PASSING = ("django_", "auth_", "sqlite_", "valvesite_cache", "datasheets_heartbeat")


def comparable(value):
    """A value as either database's own driver gives it."""
    if isinstance(value, str) and value[:1] in "[{" and value[-1:] in ("]", "}"):
        return json.loads(value)
    if isinstance(value, datetime):
        return str(value.astimezone(UTC).replace(tzinfo=None))
    return value


def contents(site):
    """Every row of every table, read without Django."""
    listing = "SELECT name FROM sqlite_master WHERE type = 'table'"
    if site.on_servers:
        listing = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
    found = {}
    with site.connect() as connection:
        for (table,) in connection.execute(listing).fetchall():
            if not table.startswith(PASSING):
                cursor = connection.execute(f"SELECT * FROM {table}")
                names = [column[0] for column in cursor.description]
                rows = (dict(zip(names, map(comparable, row), strict=True)) for row in cursor)
                found[table] = sorted(rows, key=lambda row: row.get("id") or row["tag_id"])
    return found


def succeeds(site, *command):
    done = site.run(*command)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_everything_comes_back_identical_through_either_database(site, tmp_path):
    succeeds(site, "restore", STORED)
    before = contents(site)
    assert all(before[table] for table in ("mfa_authenticator", "datasheets_job_parts"))
    succeeds(site, "backup", first := tmp_path / "first")
    assert first.stat().st_mode & 0o077 == 0
    with Site(tmp_path / "sqlite", on_servers=False) as embedded, Site(tmp_path / "last") as last:
        succeeds(embedded, "restore", first)
        assert contents(embedded) == before
        succeeds(embedded, "backup", first)
        succeeds(last, "migrate")  # started once, but never used
        assert "issued revisions 2" in succeeds(last, "restore", first)
        assert contents(last) == before


@pytest.mark.migrated
def test_a_backup_taken_while_people_work_is_of_one_moment(site, tmp_path):
    site.serve()
    user, api = first_user(site), api_of(site)
    project = api.project(300)
    issued = api(f"projects/{project}/tags?limit=1")["items"][0]["id"]
    user.require_no_lines(project)
    user.issue(issued)
    pdf = wait_for(lambda: isinstance(found := api(f"tags/{issued}/sheet"), bytes) and found)
    stop, made = threading.Event(), []

    def work():
        while not stop.is_set():
            new = {"tag": f"N{len(made)}", "cases": [WATER]}
            made.append(api(f"projects/{project}/tags", new))

    with ThreadPoolExecutor() as pool:
        working = pool.submit(work)
        try:
            succeeds(site, "backup", file := tmp_path / "backup")
        finally:
            stop.set()
        working.result()
    with Site(tmp_path / "other") as other:
        succeeds(other, "restore", file)
        tags, points, events = (
            other.query(f"SELECT count(*) FROM datasheets_{rows}")[0][0]
            for rows in ("tag", "operatingpoint", "event WHERE kind = 'created'")
        )
        assert 300 < tags < 300 + len(made)
        assert (points, events) == (tags + 2 * 300, tags)
        other.env["WARM_UP"] = "0"
        other.serve()
        restored = Api(other.url, api.token)
        assert restored(f"tags/{issued}/sheet") == pdf
        assert restored("projects", {"name": "Next"})["id"] == project + 1
        assert b"300 tags" in Session(other.url).log_in().open("/")


def resealed(change):
    """The stored backup, altered and given a sound checksum again."""
    *lines, _seal = gzip.decompress(STORED.read_bytes()).splitlines(keepends=True)
    text = change(b"".join(lines))
    assert text != b"".join(lines)
    return gzip.compress(text + b'{"sha256":"%s"}\n' % sha256(text).hexdigest().encode(), 1)


def test_a_refused_restore_changes_nothing(site, tmp_path):
    def refused(content):
        (tmp_path / "file").write_bytes(content)
        before = contents(site)
        done = site.run("restore", tmp_path / "file")
        assert (done.returncode, contents(site)) == (1, before)
        assert "Traceback" not in done.stderr
        return done.stderr

    succeeds(site, "migrate")
    assert "damaged" in refused(STORED.read_bytes()[:-100])
    assert "newer" in refused(resealed(lambda text: text.replace(b"0007_pruning", b"9999_later")))
    # This fails only after the tables have been built and filled.
    orphans = resealed(lambda text: re.sub(rb'("accounts.user".*\n).*\n', rb"\1", text, count=1))
    assert "nothing was changed" in refused(orphans)
    succeeds(site, "adduser", "someone@example.com")
    assert "not empty" in refused(STORED.read_bytes())


def test_what_is_not_ours_is_left_alone(site, tmp_path):
    assert "no installation" in site.run("backup", tmp_path / "file").stderr
    assert not (tmp_path / "file").exists()
    site.query("CREATE TABLE ledger (id integer)")
    assert "not empty" in site.run("restore", STORED).stderr
    (tmp_path / "file").write_text("a letter")
    assert "is not a backup" in site.run("backup", tmp_path / "file").stderr
    assert (tmp_path / "file").read_text() == "a letter"


def test_a_backup_from_before_a_migration_is_brought_up_to_date(site, tmp_path):
    succeeds(site, "restore", STORED)
    issued = contents(site)["datasheets_revisionfile"]
    succeeds(site, "migrate", "datasheets", "0006")
    succeeds(site, "backup", tmp_path / "old")
    with Site(tmp_path / "new") as new:
        succeeds(new, "restore", tmp_path / "old")
        found = contents(new)
        assert found["datasheets_revisionfile"] == issued
        assert "made" in found["datasheets_sheetfile"][0]
