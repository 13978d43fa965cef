"""Reads settings from the environment. A refusal never repeats a value: it may be a password."""

import os
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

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
    raise malformed(name, example)


def malformed(name: str, example: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"{name} must be like {example}. In a password, write / as %2F, # as %23 and ? as %3F."
    )


def in_url(host: str) -> str:
    """As a URL and a Host header write it: an IPv6 address in brackets."""
    return f"[{host}]" if host.count(":") > 1 and not host.startswith("[") else host


def host_names(name: str) -> list[str]:
    """Those in that variable, where commas separate them."""
    return [in_url(host.strip()) for host in os.environ.get(name, "").split(",") if host.strip()]


def time_zone(name: str) -> str:
    text = os.environ.get(name, "").strip() or "UTC"
    try:
        if text != "UTC":  # which needs no database of zones
            ZoneInfo(text)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(f"{name} must be a zone's name, like Europe/Rome.") from None
    return text
