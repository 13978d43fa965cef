"""What tells an operating point from the others of its tag, whatever it is called.

It is not one of the point's values, so no record, export, signature or cache key holds it.
"""

import re
import secrets
from collections.abc import Mapping

MAX_IDENTITY = 16
_IDENTITY = re.compile(f"[0-9a-f]{{1,{MAX_IDENTITY}}}")


def new_identity() -> str:
    return secrets.token_hex(MAX_IDENTITY // 2)


class IdentifiedPoint(dict[str, str]):
    """A point's values by key, with its identity beside them. It is empty if it is not known."""

    def __init__(self, values: Mapping[str, str], identity: str) -> None:
        super().__init__(values)
        self.identity = identity if _IDENTITY.fullmatch(identity) else ""


def identity_of(point: Mapping[str, str]) -> str:
    """Empty for plain values, such as a list's."""
    return point.identity if isinstance(point, IdentifiedPoint) else ""
