"""Whether WeasyPrint can load the system libraries that it draws text with."""

import contextlib
import io
from importlib import import_module

from django.core.management import CommandError

ADVICE = """PDFs need the Pango library, which could not be loaded. Install it with one of:
  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  Arch:            sudo pacman -S pango
  macOS:           brew install pango"""


def check_pdf_libraries() -> None:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # WeasyPrint prints advice of its own
            import_module("weasyprint")
    except OSError as error:
        raise CommandError(ADVICE, returncode=2) from error
