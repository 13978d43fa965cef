"""Where the recordings are, and how they are written."""

import json
from pathlib import Path

DATA = Path(__file__).parents[2] / "data"
RELEASED = DATA / "released"
STATES = DATA / "stored/format-1-states.backup"


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def write_json(path, value, depth=9):
    """What lies deeper than `depth` stays on one line, so that a line is one thing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(_text(value, depth, "") + "\n", encoding="utf-8")


def _text(value, depth, indent):
    if not depth or not value or not isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    inner = indent + " "
    if isinstance(value, list):
        opening, closing = "[]"
        items = [_text(item, depth - 1, inner) for item in value]
    else:
        opening, closing = "{}"
        items = [
            f"{json.dumps(str(key), ensure_ascii=False)}: {_text(item, depth - 1, inner)}"
            for key, item in value.items()
        ]
    return f"{opening}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closing}"
