"""Where the recordings are, and how they are written."""

import json
from pathlib import Path

DATA = Path(__file__).parents[2] / "data"
RELEASED = DATA / "released"
STATES = DATA / "stored/format-1-states.backup"


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def write_json(path, value):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
