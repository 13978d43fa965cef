"""The lists of tests/data give the results and the exports that the release gave."""

import pytest

from tests.support.released import outputs
from tests.support.released.comparing import assert_as_released, recording
from tests.support.released.engineer import Engineer, new_token


@pytest.fixture
def engineer(owner):
    return Engineer(owner, new_token(owner))


@pytest.mark.parametrize("name", outputs.LISTS)
def test_size(name):
    assert_as_released(f"size/{name}", outputs.sized(name))


def test_select():
    """The order follows the method, and has changed. Each valve's figures and verdict are kept."""
    assert_as_released("select", outputs.selected_again(recording("select")))


@pytest.mark.parametrize("name", outputs.FLOW_TESTS)
def test_bench(name):
    assert_as_released(f"bench/{name}", outputs.reduced(name))


@pytest.mark.parametrize("name", outputs.IMPORTED)
def test_import_and_export(engineer, name):
    today = outputs.exported(engineer, name)
    assert_as_released(f"export/{name}", today)
    for kind in ("csv", "csv-comma", "xlsx"):
        released = list(recording(f"export/{name}")[kind][0])
        assert [heading for heading in today[kind][0] if heading in released] == released


def test_the_template_keeps_its_columns(engineer):
    assert_as_released("list-template", outputs.list_template(engineer))
