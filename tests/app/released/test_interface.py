"""A program written against the release finds every name that it was promised."""

import pytest

from sizing.result import Result
from sizing.size import size_records, size_tag
from tests.support.cases import WATER
from tests.support.released import interface, routes
from tests.support.released.comparing import assert_as_released, recording


def test_commands_and_their_flags():
    assert_as_released("commands", interface.commands())


def test_environment_settings():
    assert_as_released("environment", interface.environment())


def test_celery_tasks():
    assert_as_released("tasks", interface.tasks())


def test_import_paths_of_models():
    assert_as_released("models", {path: interface.model_at(path) for path in recording("models")})


def test_modules_and_public_names_of_sizing():
    assert_as_released("sizing", interface.sizing_names())


@pytest.mark.parametrize("size", [size_records, size_tag])
def test_sizing_needs_only_records(size):
    (result,) = size([WATER])
    assert isinstance(result, Result)
    assert (result.kv, result.p2) == pytest.approx((165, 220e3), rel=0.005)


def test_no_code_has_left_the_source():
    """The recorded results show when most are given; this holds the rarer ones to their names."""
    known = interface.texts_in_the_source()
    assert [code for code in recording("codes") if code not in known] == []


def test_builtin_valves(db):
    assert_as_released("valves", interface.builtin_valves())


def test_operations_of_the_api(web):
    assert_as_released("api", interface.api_operations(web))


def test_addresses_of_pages():
    assert set(recording("routes")) - set(routes.patterns()) == set()
