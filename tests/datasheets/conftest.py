import pytest

from tests.datasheets.api import Api


@pytest.fixture
def api(owner):
    return Api(owner)


@pytest.fixture
def load(api, project):
    return lambda content: api("post", f"projects/{project.pk}/import", content).json()
