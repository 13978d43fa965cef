"""The key of a cached value: a hash of the computation's one argument, and of the program."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from datetime import date
from functools import cache
from hashlib import sha256
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template import Engine

_IMPORT = re.compile(rb'(?:^ *from |^ *import |import_module\(")(\w+)', re.MULTILINE)
_PROGRAM_FILES = {".py", ".html", ".css", ".csv", ".json", ".mo", ".ttf"}


def _plain(value: Any) -> object:
    """For what JSON has no form of. Anything else is refused, since its text may not tell all."""
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, bytes):
        return sha256(value).hexdigest()
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"A {type(value).__name__} cannot be part of a key.")


def digest(*parts: object) -> str:
    return sha256(json.dumps(parts, sort_keys=True, default=_plain).encode()).hexdigest()


def _own_files() -> Iterator[Path]:
    packages = ["sizing", *settings.OWN_APPS]
    folders = [Path(import_module(name).__path__[0]) for name in packages]
    folders += map(Path, Engine.get_default().dirs)
    for folder in folders:
        yield from (path for path in folder.rglob("*") if path.suffix in _PROGRAM_FILES)


@cache
def program_version() -> str:
    """A hash of our own files, and of the versions of the libraries that they import.

    So nobody has to remember that a change alters results or PDFs. A server calls this as it
    starts, since the files may later be replaced under it.
    """
    contents = {path.read_bytes() for path in _own_files()}
    imported = {name.decode() for content in contents for name in _IMPORT.findall(content)}
    versions = {}
    for name in imported - sys.stdlib_module_names - {"valvesite"}:
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return digest(sorted(sha256(content).hexdigest() for content in contents), versions)


def cache_key(argument: object) -> str:
    return digest(program_version(), argument)
