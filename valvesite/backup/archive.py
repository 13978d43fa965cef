"""The backup file. Every later version must go on reading it.

It is gzip-compressed JSON, one value a line: a heading; for each table an object and then its
rows, as lists; and last the SHA-256 of all the lines before.
"""

import gzip
import json
import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path
from typing import Any

FORMAT = 1
_START = b'{"valvesite_backup":'


class BackupError(Exception):
    """Nothing was changed. The text says why."""


def is_backup(path: Path) -> bool:
    try:
        with gzip.open(path) as file:
            return file.read(len(_START)) == _START
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False


def _line(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode() + b"\n"


def write(path: Path, heading: dict[str, Any], lines: Iterable[object]) -> None:
    """Whole or not at all, and readable by its owner alone: it holds password hashes."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as raw:
            with gzip.GzipFile("", "wb", compresslevel=1, fileobj=raw) as file:
                first = _line({"valvesite_backup": FORMAT, **heading})
                file.write(first)
                digest = sha256(first)
                for line in map(_line, lines):
                    file.write(line)
                    digest.update(line)
                file.write(_line({"sha256": digest.hexdigest()}))
            raw.flush()
            os.fsync(raw.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _checked_lines(path: Path) -> Iterator[bytes]:
    """Every line but the checksum. Damage may show only after the last of them."""
    if not is_backup(path):
        raise BackupError(f"{path} is not a Valvesite backup, or its start is damaged.")
    damaged = BackupError(f"{path} is damaged or incomplete.")
    digest = sha256()
    try:
        with gzip.open(path) as file:
            last = file.readline()
            for line in file:
                digest.update(last)
                yield last
                last = line
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise damaged from error
    if last != _line({"sha256": digest.hexdigest()}):
        raise damaged


def read(path: Path) -> tuple[dict[str, Any], Iterator[Any]]:
    """Its heading and its other lines, once the whole file has been found sound."""
    for _checked in _checked_lines(path):
        pass
    lines = map(json.loads, _checked_lines(path))
    heading = next(lines)
    if heading["valvesite_backup"] != FORMAT:
        raise BackupError(f"{path} comes from a newer Valvesite. Upgrade this one first.")
    return heading, lines
