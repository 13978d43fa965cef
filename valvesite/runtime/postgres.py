"""Keeps the site and its workers from waiting for ever on PostgreSQL, or on each other's locks."""

from typing import Any

import psycopg
from django.db.backends.signals import connection_created

REPLY_SECONDS = 45  # a save may have to wait for the locks of a large import


def _limit(connection: Any, **kwargs: Any) -> None:
    """Makes a new connection give up on a reply after `REPLY_SECONDS`."""
    if connection.vendor != "postgresql":
        return
    raw = connection.connection
    unlimited = raw.wait

    # No setting does this: a frozen server's system goes on answering the keepalives.
    def wait(steps: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
        try:
            return unlimited(steps, interval, timeout or REPLY_SECONDS)
        except psycopg.errors._WaitTimeout:
            if timeout:
                raise
            raw.pgconn.finish()
            raise psycopg.OperationalError("The database did not reply.") from None

    raw.wait = wait
    # So that the server drops the locks of a machine that has vanished.
    raw.execute("SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 3")


def limit_waiting() -> None:
    """Not for migrations and backups, whose statements may take any time."""
    connection_created.connect(_limit)
