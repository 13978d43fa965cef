import pytest

from tests.support.site import Site


@pytest.fixture
def site(tmp_path):
    """An empty installation with real processes, not yet started."""
    with Site(tmp_path) as installation:
        yield installation
