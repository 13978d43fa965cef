from typing import NamedTuple

import pytest

from tests.support.session import Api, Session, api_of, first_user
from tests.support.site import Site


class Server(NamedTuple):
    site: Site
    user: Session
    api: Api


@pytest.fixture(scope="session")
def server(tmp_path_factory, migrated_site):
    """A site without a worker, which these tests share: ask only about rows of your own."""
    with Site(tmp_path_factory.mktemp("races"), copy_of=migrated_site) as site:
        site.serve("--no-worker")
        yield Server(site, first_user(site), api_of(site))
