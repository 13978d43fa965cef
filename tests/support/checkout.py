"""What the checkout holds."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def product_packages():
    """The names of the top-level packages that make up the program."""
    found = {path.parent.name for path in ROOT.glob("*/__init__.py")}
    return found - {"tests", "benchmarks"}
