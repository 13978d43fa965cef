"""`/healthz`: each part is tried, not assumed."""

import logging
import tempfile
from collections.abc import Callable
from contextlib import closing

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from datasheets.models import Heartbeat
from valvesite.celery import app

logger = logging.getLogger(__name__)


def _database() -> bool:
    # A connection of its own, since one that was kept outlives a SQLite file that has gone.
    with closing(connection.copy()) as fresh, fresh.cursor() as cursor:
        cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
        return cursor.fetchone() is not None


def _broker() -> bool:
    """Whether the queue's folder can be written to, or else whether Redis answers."""
    if folder := settings.CELERY_BROKER_TRANSPORT_OPTIONS.get("data_folder_out"):
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            return bool(probe.write(b"."))
    with app.connection_for_write() as broker:
        return bool(broker.default_channel.client.ping())


def _state(check: Callable[[], bool]) -> str:
    try:
        return "ok" if check() else "down"
    except Exception as error:  # whatever the driver raises, the answer is "down"
        logger.warning("Health check %s failed: %r", check.__name__, error)
        return "down"


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    database = _state(_database)
    states = {
        "database": database,
        "broker": _state(_broker),
        # Workers report through the database, and can do nothing without it.
        "worker": _state(Heartbeat.any_fresh) if database == "ok" else "down",
    }
    response = JsonResponse(states, status=200 if set(states.values()) == {"ok"} else 503)
    response._has_been_logged = True  # type: ignore[attr-defined]  # a poll is not a fault
    return response
