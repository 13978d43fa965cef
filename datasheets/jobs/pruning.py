"""Removes what can be made again. Issued revisions, their PDFs and the history are never pruned."""

from datetime import timedelta
from typing import Any

from django.contrib.sessions.models import Session
from django.db.models import Count, QuerySet
from django.utils import timezone

from catalog.models import Upload
from datasheets.jobs import queue
from datasheets.models import Heartbeat, Job, Revision, SheetFile
from datasheets.models.project import LANGUAGES

FILES_KEPT = timedelta(days=30)  # draft PDFs and books
JOBS_KEPT = UPLOADS_KEPT = timedelta(days=2)
BATCH = 200  # rows, so that nobody's save waits long for SQLite's one writer


def _delete(rows: QuerySet[Any]) -> None:
    while batch := list(rows.order_by().values_list("pk", flat=True)[:BATCH]):
        rows.filter(pk__in=batch).only("pk").delete()


def prune() -> None:
    now = timezone.now()
    ended = Job.objects.exclude(state__in=queue.PENDING)
    _delete(ended.filter(kind=Job.Kind.BOOK, created__lt=now - FILES_KEPT))
    _delete(ended.exclude(kind=Job.Kind.BOOK).filter(created__lt=now - JOBS_KEPT))
    _delete(SheetFile.objects.filter(made__lt=now - FILES_KEPT))
    _delete(Upload.objects.filter(created__lt=now - UPLOADS_KEPT))
    _delete(Session.objects.filter(expire_date__lt=now))
    _delete(Heartbeat.objects.filter(seen__lt=now - JOBS_KEPT))


def complete_revisions() -> None:
    """An issued PDF that failed, on a full disk say, must not wait until someone asks for it."""
    failed = Revision.objects.filter(jobs__state=Job.State.FAILED).only("pk")
    counted = failed.annotate(drawn=Count("files", distinct=True))
    for revision in counted.filter(drawn__lt=2 * len(LANGUAGES)):
        queue.request_revision(revision, retry=True, background=True)
