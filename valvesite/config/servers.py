"""The settings that `DATABASE_URL` and `REDIS_URL` stand for."""

import os
import ssl
from typing import Any
from urllib.parse import parse_qsl

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

from valvesite.config.environment import address, malformed

_DATABASE_EXAMPLE = "postgresql://user:password@host/name"
_CERTIFICATE_RULES = {"required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE"}


def database() -> dict[str, Any]:
    """The URL's options, such as `sslmode`, go to the driver as they are."""
    try:
        url = os.environ["DATABASE_URL"]
        return dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    except ValueError:
        raise malformed("DATABASE_URL", _DATABASE_EXAMPLE) from None


def redis_tls() -> dict[str, Any] | bool:
    """For Celery's `broker_use_ssl`. Given none, kombu accepts any certificate for `rediss://`.

    If the URL has `ssl_` options, kombu takes those instead. redis-py then checks the certificate
    and the host's name, unless they say otherwise.
    """
    url = address("REDIS_URL", "redis://:password@host:6379/0")
    rules = {value for name, value in parse_qsl(url.query) if name == "ssl_cert_reqs"}
    if rules - _CERTIFICATE_RULES:  # kombu would read it as "none"
        raise ImproperlyConfigured("In REDIS_URL, ssl_cert_reqs must be required or none.")
    if url.scheme != "rediss":
        return False
    return {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
