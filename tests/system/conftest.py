import pytest

from tests.support.site import ALL_WELL, Site, wait_for


@pytest.fixture(scope="session")
def migrated_site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("migrated")) as installation:
        done = installation.run("migrate")
        assert done.returncode == 0, done.stderr
        yield installation


@pytest.fixture(scope="session")
def shared_site(tmp_path_factory, migrated_site):
    with Site(tmp_path_factory.mktemp("shared"), copy_of=migrated_site) as installation:
        installation.serve()
        wait_for(lambda: installation.health() == ALL_WELL)
        yield installation


@pytest.fixture
def site(request, tmp_path):
    """An installation with real processes: empty and not yet started, unless the test is marked.

    `migrated`: its tables are already made. `shared`: it is running, and other tests use it too.
    """
    if request.node.get_closest_marker("shared"):
        installation = request.getfixturevalue("shared_site")
        before = len(installation.log.read_text())
        yield installation
        print(installation.log.read_text()[before:])
        return
    original = None
    if request.node.get_closest_marker("migrated"):
        original = request.getfixturevalue("migrated_site")
    with Site(tmp_path, copy_of=original) as installation:
        if original:  # most never name a fluid; the empty and the shared sites start as usual
            installation.env["WARM_UP"] = "0"
        yield installation
