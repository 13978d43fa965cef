"""`valvesite`, with a press that goes wrong on the tags whose names ask for it."""

import os
import signal
import time

import django

from valvesite.cli import main

os.environ["DJANGO_SETTINGS_MODULE"] = "valvesite.settings"
django.setup()

from datasheets.sheet import pdf  # noqa: E402

render = pdf.render


def faulty(sheet, *arguments, **options):
    name = sheet.values.get("tag")
    if name == "RAISES":
        raise RuntimeError("a planted fault")
    if name == "DIES":
        os.kill(os.getpid(), signal.SIGKILL)
    if name == "STUCK":  # as in a library's own code, which Celery's soft limit cannot interrupt
        signal.signal(signal.SIGUSR1, signal.SIG_IGN)
    if name in ("STUCK", "ENDLESS"):
        time.sleep(600)
    return render(sheet, *arguments, **options)


pdf.render = faulty
main()
