"""The lists in pyproject.toml and the pins, which nothing else holds together."""

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.checkout import PYPROJECT, ROOT, product_packages

TOOLS = PYPROJECT["tool"]
RANGES = [Requirement(text) for text in PYPROJECT["project"]["dependencies"]]


def requirements_in(file):
    lines = (line.partition("#")[0].strip() for line in (ROOT / file).read_text().splitlines())
    return [Requirement(line) for line in lines if line and not line.startswith("-c ")]


def pins_in(file):
    pins = {}
    for requirement in requirements_in(file):
        (specifier,) = requirement.specifier
        assert specifier.operator == "==", requirement
        pins[canonicalize_name(requirement.name)] = specifier.version
    return pins


@pytest.mark.parametrize(
    ("wanted", "file"),
    [
        (RANGES, "requirements.txt"),
        (requirements_in("requirements-dev.in"), "requirements-dev.txt"),
    ],
    ids=["program", "development"],
)
def test_the_pins_satisfy_the_ranges(wanted, file):
    pins = pins_in(file)
    for requirement in wanted:
        pin = pins.get(canonicalize_name(requirement.name))
        assert pin, f"{requirement} has no pin: run scripts/pin"
        assert pin in requirement.specifier, f"{requirement} is pinned to {pin}: run scripts/pin"


def test_every_range_has_both_ends():
    for requirement in RANGES:
        assert {each.operator for each in requirement.specifier} == {">=", "<"}, requirement


def test_the_tests_run_on_the_pins_that_users_get():
    assert pins_in("requirements.txt").items() <= pins_in("requirements-dev.txt").items()


@pytest.mark.parametrize(
    "listed",
    [
        pytest.param(TOOLS["hatch"]["build"]["targets"]["wheel"]["only-include"], id="wheel"),
        pytest.param(TOOLS["mypy"]["files"], id="mypy"),
        pytest.param(TOOLS["importlinter"]["root_packages"], id="import-linter"),
    ],
)
def test_every_package_is_listed(listed):
    packages = product_packages()
    assert "sizing" in packages
    assert packages - set(listed) == set()
