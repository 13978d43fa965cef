"""Reads settings from the environment. A refusal never repeats a value: it may be a password."""

import os
from urllib.parse import SplitResult, urlsplit

from django.core.exceptions import ImproperlyConfigured


def whole_number(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip()
    if text and not text.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number.")
    return int(text) if text else default


def address(name: str, example: str) -> SplitResult:
    """The parts of the URL in that variable, all empty if it is not set."""
    text = os.environ.get(name, "").strip()
    try:
        parts = urlsplit(text)
        if not text or ("://" in text and parts.port != 0):
            return parts
    except ValueError:
        pass  # such as a port that is no number
    raise ImproperlyConfigured(
        f"{name} must be like {example}. In a password, write / as %2F, # as %23 and ? as %3F."
    )
