"""Django's mail settings, from EMAIL_URL."""

from typing import Any
from urllib.parse import parse_qs, unquote

from django.core.exceptions import ImproperlyConfigured

from valvesite.config.environment import address

_PORTS = {"smtp": 25, "smtp+tls": 587, "submission": 587, "smtp+ssl": 465, "smtps": 465}
EXAMPLE = "smtp+tls://user:password@host?from=address"


def mail_settings() -> dict[str, Any]:
    parts = address("EMAIL_URL", EXAMPLE)
    if parts.scheme in ("console", "consolemail"):
        return {"EMAIL_BACKEND": "django.core.mail.backends.console.EmailBackend"}
    if parts.scheme not in _PORTS or not parts.hostname:
        raise ImproperlyConfigured(f"EMAIL_URL must be like {EXAMPLE}")
    user = unquote(parts.username or "")
    sender = parse_qs(parts.query).get(
        "from", [user if "@" in user else f"valvesite@{parts.hostname}"]
    )
    return {
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": parts.port or _PORTS[parts.scheme],
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": _PORTS[parts.scheme] == 587,
        "EMAIL_USE_SSL": _PORTS[parts.scheme] == 465,
        "EMAIL_TIMEOUT": 10,
        "DEFAULT_FROM_EMAIL": sender[0],
    }
