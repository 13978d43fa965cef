"""Faults that only Redis and PostgreSQL can have. The worker lives through each."""

import signal
import time

import pytest
import redis

from tests.support.site import wait_for

pytestmark = pytest.mark.migrated

OUTAGE = 12  # seconds; longer than a shift, so that tasks end while Redis is away


def test_redis_stopped_and_restarted(busy):
    busy.kill(busy.site.redis)
    assert busy.edit() == 200
    assert busy.site.health()[1]["broker"] == "down"
    time.sleep(OUTAGE)
    busy.site.start_redis()
    busy.check_that_nothing_was_lost()


def test_redis_frozen(busy):
    busy.site.redis.send_signal(signal.SIGSTOP)
    try:
        assert busy.edit() == 200
        assert busy.site.health()[1]["broker"] == "down"
        time.sleep(OUTAGE)
    finally:
        busy.site.redis.send_signal(signal.SIGCONT)
    busy.check_that_nothing_was_lost()


def test_redis_emptied_again_and_again(busy):
    assert busy.edit() == 200
    with redis.Redis(port=busy.site.redis_port) as broker:
        wait_for(lambda: broker.flushall() and busy.api(f"jobs/{busy.book}")["done"] > 25, 120)
    busy.check_that_nothing_was_lost()
