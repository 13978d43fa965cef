import pytest
from django.db import OperationalError, connection

from valvesite.runtime import postgres


@pytest.mark.django_db
def test_a_database_that_does_not_reply_is_given_up(monkeypatch):
    monkeypatch.setattr(postgres, "REPLY_SECONDS", 0.3)
    other = connection.copy()
    other.connect()
    postgres._limit(other)
    with pytest.raises(OperationalError, match="did not reply"), other.cursor() as cursor:
        cursor.execute("SELECT pg_sleep(1)")
    assert not other.is_usable()
    other.close()
