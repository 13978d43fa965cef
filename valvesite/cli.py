"""The `valvesite` command."""

import os
import sys

from django.core.management import execute_from_command_line

from valvesite import __version__
from valvesite.home import prepare_data_folder

# These store nothing, so they must work where no folder can be written.
STATELESS = frozenset({"size", "sheet", "help", "--help", "-h"})


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "valvesite.settings"
    arguments = sys.argv[1:] or ["help"]
    if arguments[0] in ("version", "--version"):
        sys.stdout.write(f"{__version__}\n")
        return
    if arguments[0] not in STATELESS:
        try:
            prepare_data_folder()
        except OSError as error:
            sys.exit(f"Cannot use the data folder: {error}. Set VALVESITE_DATA to another one.")
    execute_from_command_line(["valvesite", *arguments])
