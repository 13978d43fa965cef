"""Django's mail settings, from EMAIL_URL."""

from typing import Any
from urllib.parse import parse_qs, unquote

from django.core.exceptions import ImproperlyConfigured

from valvesite.config.environment import address

_PLAIN_PORT = 25
_STARTTLS_PORT = 587
_SSL_PORT = 465
_PORTS = {
    "smtp": _PLAIN_PORT,
    "smtp+tls": _STARTTLS_PORT,
    "submission": _STARTTLS_PORT,
    "smtp+ssl": _SSL_PORT,
    "smtps": _SSL_PORT,
}
EXAMPLE = "smtp+tls://user:password@host?from=address"


def mail_settings() -> dict[str, Any]:
    parts = address("EMAIL_URL", EXAMPLE)
    if parts.scheme in ("console", "consolemail"):
        return {"EMAIL_BACKEND": "django.core.mail.backends.console.EmailBackend"}
    if parts.scheme not in _PORTS or not parts.hostname:
        raise ImproperlyConfigured(f"EMAIL_URL must be like {EXAMPLE}")
    user = unquote(parts.username or "")
    default_sender = user if "@" in user else f"valvesite@{parts.hostname}"
    # A + is part of an address here, not a space as in a form.
    senders = parse_qs(parts.query.replace("+", "%2B")).get("from", [default_sender])
    usual_port = _PORTS[parts.scheme]
    return {
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": parts.port or usual_port,
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": usual_port == _STARTTLS_PORT,
        "EMAIL_USE_SSL": usual_port == _SSL_PORT,
        "EMAIL_TIMEOUT": 10,
        "DEFAULT_FROM_EMAIL": senders[0],
    }
