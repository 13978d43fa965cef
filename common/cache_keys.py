"""Hashes of plain data."""

import json
from hashlib import sha256


def digest(*parts: object) -> str:
    return sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()
