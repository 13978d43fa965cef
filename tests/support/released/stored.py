"""The stored installation in a database of its own, for this process to open."""

import gzip
import json
import uuid
from base64 import b64decode
from contextlib import contextmanager

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, connections, models, transaction
from django.db.migrations.executor import MigrationExecutor

from datasheets.models import Job, SheetFile, TagResults
from tests.support.released.declared import CORRECTED_TAGS
from tests.support.released.engineer import run_task
from tests.support.released.files import STATES, read_json

FACTS = read_json(STATES.with_suffix(".json"))
TAGS = {
    int(pk): known | CORRECTED_TAGS.get(known["name"], {}) for pk, known in FACTS["tags"].items()
}
# The release withdraws these when it next computes their results; see test_stored_row_units.py.
SAVED_UNCHANGED = (
    "us-checked-then-saved", "us-saved-then-approved", "us-issued-then-saved",
    "kpa-approved-then-saved",
)  # fmt: skip
NOT_YET_SAVED = ("liquid-by-drop", "us-imported", "us-gas")  # and these, after such a save
LIVING = {
    pk: known
    for pk, known in TAGS.items()
    if not known["deleted"] and known["name"] not in SAVED_UNCHANGED
}


def tag_named(name):
    (pk,) = (pk for pk, known in TAGS.items() if known["name"] == name)
    return pk


def by_name(fact, tags=LIVING):
    """`fact(pk)` of each tag, under a name that makes a failure readable."""
    return {f"{known['name']} ({pk})": fact(pk) for pk, known in tags.items()}


def recorded(key, tags=LIVING):
    return by_name(lambda pk: tags[pk][key], tags)


def read_backup(path):
    """Its heading, and each table's rows. Read here, so that no fault of `restore` is shared."""
    heading, *lines, _seal = map(json.loads, gzip.decompress(path.read_bytes()).splitlines())
    tables = {}
    for line in lines:
        if isinstance(line, dict):
            columns, rows = line["columns"], tables.setdefault(line["table"], [])
        else:
            rows.append(dict(zip(columns, line, strict=True)))
    return heading, tables


def value_of(field, stored):
    if stored is None:
        return None
    if isinstance(field, models.BinaryField):
        return b64decode(stored)
    return field.to_python(stored) if isinstance(field, models.DateTimeField) else stored


@contextmanager
def new_database(folder):
    """The name of an empty one, on the kind of server that the tests are run on."""
    if connection.vendor == "sqlite":
        yield str(folder / "stored.sqlite3")
        return
    name = f"valvesite_{uuid.uuid4().hex}"
    with connection._nodb_cursor() as cursor:
        cursor.execute(f"CREATE DATABASE {name}")
    try:
        yield name
    finally:
        with connection._nodb_cursor() as cursor:
            cursor.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def connected_to(name):
    usual, usual_settings = connections["default"], connections.settings["default"]
    connections.settings["default"] = usual_settings | {"NAME": name}
    connections["default"] = connections.create_connection("default")
    try:
        yield
    finally:
        connections["default"].close()
        connections["default"], connections.settings["default"] = usual, usual_settings


def upgrade_in_place(path):
    """Builds the database as the release left it, and migrates it as a start of the site does."""
    heading, tables = read_backup(path)
    applied = {tuple(each) for each in heading["migrations"]}
    executor = MigrationExecutor(connection)
    every = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [step for step in every if (step[0].app_label, step[0].name) in applied]
    assert len(plan) == len(applied), "A released migration is missing."
    released = executor.migrate(None, plan).apps
    with transaction.atomic(), connection.cursor() as cursor:
        for label, rows in tables.items():
            for row in rows:
                _insert(cursor, released.get_model(label), row)
        filled = [released.get_model(label) for label in tables]
        for statement in connection.ops.sequence_reset_sql(no_style(), filled):
            cursor.execute(statement)
    call_command("migrate", interactive=False, verbosity=0)


def _insert(cursor, model, row):
    """Not by the ORM, which would stamp some dates anew."""
    fields, quote = [model._meta.get_field(name) for name in row], connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    values = [
        None if stored is None else field.get_db_prep_save(value_of(field, stored), connection)
        for field, stored in zip(fields, row.values(), strict=True)
    ]
    cursor.execute(
        f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})", values
    )


def rows_now(label, columns):
    """By primary key, through today's models."""
    model = apps.get_model(label)
    return {row["pk"]: row for row in model._base_manager.values("pk", *columns)}


def delete_cached_results():
    TagResults.objects.all().delete()
    SheetFile.objects.all().delete()


def size_on_a_worker(tag):
    job = Job.objects.create(tag_id=tag, language="en")
    assert run_task("datasheets.size_tag", job.pk) == job.pk
    assert Job.objects.get(pk=job.pk).state == "queued"  # for the next task of the chain
