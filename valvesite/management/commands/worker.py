"""`valvesite worker`: a Celery worker, with its housekeeper."""

import gc
import os
import warnings
from argparse import ArgumentParser
from typing import Any

from celery.exceptions import SecurityWarning
from celery.signals import worker_process_init, worker_process_shutdown
from django.core.management import BaseCommand, CommandError

from common.pdf.libraries import check_pdf_libraries
from valvesite.celery import app
from valvesite.runtime.housekeeper import Housekeeper
from valvesite.runtime.postgres import limit_waiting
from valvesite.runtime.processes import end_with_parent, outlast_a_second_sigterm
from valvesite.runtime.warmup import warm_up_sheets, warm_up_sizing


def _prepare_process(**kwargs: Any) -> None:
    warm_up_sheets()  # after the fork, which Pango's threads do not survive
    # Whoever is typing goes first. Any lower, and on a busy machine a book would run out of time.
    os.nice(5)


class Command(BaseCommand):
    help = "Run a worker, which sizes saved tags and renders their sheets."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=2, help="processes (default 2)")

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        if concurrency < 1:
            raise CommandError("--concurrency must be at least 1.")
        check_pdf_libraries()
        warm_up_sizing()
        gc.freeze()  # or every full collection walks all that was loaded, in each process
        end_with_parent()
        limit_waiting()
        # Celery's warning about root concerns pickled messages; ours are JSON.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        worker_process_init.connect(_prepare_process)
        worker_process_shutdown.connect(outlast_a_second_sigterm)
        app.steps["consumer"].add(Housekeeper)
        app.worker_main(
            [
                "--quiet",
                "worker",
                f"--concurrency={concurrency}",
                "--loglevel=WARNING",
                "--without-gossip",
                "--without-mingle",
                "--without-heartbeat",
            ]
        )
