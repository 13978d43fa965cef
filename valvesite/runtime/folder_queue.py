"""Kombu's filesystem transport, with messages that appear whole or not at all.

Kombu creates a message's file and then fills it, and its reader takes no lock, so a polling
worker can read an empty message. Its table of bindings has the same gap. And it reads by way of
the system's temporary folder, which may be another disk, and full.
"""

import time
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps, loads

_LONGEST_WAIT = 0.2  # seconds


class Channel(filesystem.Channel):  # type: ignore[misc]
    # Without fanout, bindings stay in memory and the table on disk is not needed.
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def _put(self, queue: str, payload: object, **kwargs: Any) -> None:
        # Kombu hands out files in name order; the wall clock keeps that across reboots.
        draft = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}.draft"
        try:
            draft.write_text(dumps(payload))
            draft.rename(draft.with_suffix(f".{queue}.msg"))
        finally:
            draft.unlink(missing_ok=True)

    def _get(self, queue: str) -> object:
        for message in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            # Of two workers, only one can remove it. What a power cut left of one is dropped.
            with suppress(OSError, ValueError):
                payload = message.read_bytes()
                message.unlink()
                return loads(payload.decode())
        raise Empty


class Transport(filesystem.Transport):  # type: ignore[misc]
    Channel = Channel

    def drain_events(self, connection: object, timeout: float | None = None) -> None:
        # Celery sends its acks and notices a shutdown only between calls, and asks for 2 s.
        wait = min(timeout, _LONGEST_WAIT) if timeout else _LONGEST_WAIT
        super().drain_events(connection, wait)
