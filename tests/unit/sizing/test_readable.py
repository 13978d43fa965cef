"""`sizing` is written for a reader who is new, and no package takes a zero for an unknown."""

import ast
from pathlib import Path

import pytest

import sizing
from sizing.case import UnknownQuantityError
from sizing.reading.case import read_case
from tests.support.checkout import ROOT, product_packages

PACKAGE = Path(sizing.__file__).parent
WATER = {"phase": "liquid", "density": "1000 kg/m3", "p1": "5 bar(a)"}


def found_in_package(find, package=PACKAGE):
    """Each node that `find` yields for a module of the package, as path:line."""
    paths = sorted(package.rglob("*.py"))
    assert package / "__init__.py" in paths
    places = []
    for path in paths:
        module = ast.parse(path.read_text(encoding="utf-8"))
        places += [f"{path.relative_to(ROOT)}:{node.lineno}" for node in find(module)]
    return places


def is_number(node):
    if isinstance(node, ast.UnaryOp):
        return is_number(node.operand)
    if isinstance(node, ast.Name):
        return node.id in ("inf", "nan")
    return isinstance(node, ast.Constant) and isinstance(node.value, int | float)


def fallbacks_to_a_number(module):
    for node in ast.walk(module):
        is_or = isinstance(node, ast.BoolOp) and isinstance(node.op, ast.Or)
        if is_or and any(is_number(value) for value in node.values):
            yield node


def undocumented(parent):
    """The public functions, classes and methods that do not say what they are."""
    for node in parent.body:
        if not isinstance(node, ast.FunctionDef | ast.ClassDef) or node.name.startswith("_"):
            continue
        docstring = ast.get_docstring(node)
        if not docstring or docstring.startswith("The same"):
            yield node
        if isinstance(node, ast.ClassDef):
            yield from undocumented(node)


@pytest.mark.parametrize("package", sorted(product_packages()))
def test_no_number_stands_in_for_an_unknown_quantity(package):
    assert found_in_package(fallbacks_to_a_number, ROOT / package) == []


def test_everything_public_has_a_docstring():
    assert found_in_package(undocumented) == []


@pytest.mark.parametrize("source", ["flow or 0", "f(dp or 1.0)", "a or b or -1", "limit or inf"])
def test_a_fallback_to_a_number_is_found(source):
    assert len(list(fallbacks_to_a_number(ast.parse(source)))) == 1


@pytest.mark.parametrize(
    "source",
    [
        "def flow(): pass",
        "def flow(): 'The same for a gas.'",
        "class Valve:\n 'A valve.'\n def flow(self): pass",
    ],
)
def test_a_missing_docstring_is_found(source):
    assert [node.name for node in undocumented(ast.parse(source))] == ["flow"]


def test_a_case_solved_for_its_flow_refuses_to_tell_one():
    case = read_case(WATER | {"kv": 10, "dp": "1 bar"})
    assert case.known_dp == 100_000
    with pytest.raises(UnknownQuantityError, match="flow"):
        _ = case.known_mass_flow


def test_a_case_solved_for_its_drop_refuses_to_tell_one():
    case = read_case(WATER | {"kv": 10, "flow": "2 kg/s"})
    assert case.known_mass_flow == 2
    with pytest.raises(UnknownQuantityError, match="drop"):
        _ = case.known_dp
