"""Records what a release does, for the tests to compare with.

    python -m tests.support.released.record CHECKOUT outputs
    python -m tests.support.released.record CHECKOUT installation

It runs the code of CHECKOUT, on a database in a temporary folder, and writes to tests/data.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import django
from django.core.management import call_command

from tests.support.released.files import RELEASED, STATES, write_json


def start(checkout, folder):
    """The product's modules can be imported only after this."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(checkout))
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    os.environ |= {
        "DJANGO_SETTINGS_MODULE": "valvesite.settings",
        "VALVESITE_DATA": folder,
        "SECRET_KEY": "only for recording",
        "ALLOWED_HOSTS": "testserver",
        "REQUESTS_A_MINUTE": "1000000",
    }
    Path(folder, "queue").mkdir()
    django.setup()
    assert Path(sys.modules["valvesite"].__file__).is_relative_to(checkout)


def record_installation():
    from tests.support.released import installation

    if STATES.exists():
        sys.exit(f"{STATES} exists, and a stored installation is never made again.")
    call_command("migrate", verbosity=0)
    office = installation.fill()
    call_command("backup", STATES)
    STATES.chmod(0o644)
    write_json(STATES.with_suffix(".json"), installation.facts(office))


def record_outputs():
    from accounts.models import User
    from tests.support.released import interface, outputs, routes, sheets, stored
    from tests.support.released.engineer import Engineer, undone

    def record(name, value, depth):
        write_json(RELEASED / f"{name}.json", value, depth)

    call_command("restore", STATES)
    engineer = Engineer(User.objects.get(email="first@example.com"), stored.FACTS["token"])
    record("commands", interface.commands(), 2)
    record("environment", interface.environment(), 1)
    record("tasks", interface.tasks(), 1)
    record("models", interface.model_paths(), 1)
    record("sizing", interface.sizing_names(), 2)
    record("codes", interface.codes(), 1)
    record("valves", interface.builtin_valves(), 2)
    record("api", interface.api_operations(engineer.client), 2)
    record("select", outputs.selected(), 4)
    record("list-template", outputs.list_template(engineer), 1)
    for name in outputs.LISTS:
        record(f"size/{name}", outputs.sized(name), 2)
    for name in outputs.FLOW_TESTS:
        record(f"bench/{name}", outputs.reduced(name), 2)
    for name in outputs.PDFS:
        record(f"pdf/{name}", outputs.printed(name), 2)
    for name in outputs.IMPORTED:
        with undone():
            record(f"export/{name}", outputs.exported(engineer, name), 2)
    with undone():
        record("routes", routes.answers(engineer, routes.patterns()), 1)
    record("line-numbers", sheets.line_numbers(engineer, stored.tag_named("draft")), 1)
    record("sheets/stored", stored.by_name(lambda pk: sheets.both_languages(engineer, pk)), 3)


PARTS = {"installation": record_installation, "outputs": record_outputs}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checkout", type=Path)
    parser.add_argument("part", choices=PARTS)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        start(arguments.checkout.resolve(), folder)
        PARTS[arguments.part]()


if __name__ == "__main__":
    main()
