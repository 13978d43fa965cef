"""Records what a release does, for the tests to compare with.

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

from tests.support.released.files import STATES, write_json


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
    call_command("migrate", verbosity=0)


def record_installation():
    from tests.support.released import installation

    if STATES.exists():
        sys.exit(f"{STATES} exists, and a stored installation is never made again.")
    office = installation.fill()
    call_command("backup", STATES)
    STATES.chmod(0o644)
    write_json(STATES.with_suffix(".json"), installation.facts(office))


PARTS = {"installation": record_installation}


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
