from contextlib import ExitStack
from functools import cache
from io import StringIO

import pytest
from django.core.cache import caches
from django.core.management import call_command
from django.utils import translation

from accounts.models import User
from tests.support.released import stored
from tests.support.released.engineer import Engineer, undone
from tests.support.released.files import STATES

WAYS_IN = {
    "restored": lambda: call_command("restore", STATES, stdout=StringIO()),
    "upgraded in place": lambda: stored.upgrade_in_place(STATES),
}


@pytest.fixture(scope="session")
def stored_database(tmp_path_factory, django_db_blocker):
    """Gives the name of the database for a way in, which it fills only once."""
    cleanup = ExitStack()

    @cache
    def filled(way):
        name = cleanup.enter_context(stored.new_database(tmp_path_factory.mktemp("stored")))
        with stored.connected_to(name):
            WAYS_IN[way]()
        return name

    yield filled
    with django_db_blocker.unblock():
        cleanup.close()


@pytest.fixture
def way_in():
    return "restored"


@pytest.fixture
def engineer(way_in, stored_database, django_db_blocker):
    """The stored installation's first user. Whatever a test changes is undone."""
    caches["rates"].clear()
    with (
        django_db_blocker.unblock(),
        stored.connected_to(stored_database(way_in)),
        undone(),
        translation.override("en"),
    ):
        user = User.objects.get(email="first@example.com")
        yield Engineer(user, stored.FACTS["token"])
