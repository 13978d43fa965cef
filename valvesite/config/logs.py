"""The log's format. Secrets are taken out last, so that tracebacks lose them too."""

import logging
import os
import re
from urllib.parse import unquote

from valvesite.config import home

_IN_URL = r"(://[^\s:/@]*:)([^\s@]+)(?=@)"
_SECRETS = [
    re.compile(pattern)
    for pattern in (
        _IN_URL,
        r"(/accounts/(?:first|invitation|password/reset/key)/)[^\s/]+",  # one-time links
        r"(\bvs_)[\w-]{20,}",  # API tokens
        r"(pbkdf2_sha256\$)[^\s,]+",  # PostgreSQL quotes the row that it refuses
    )
]
_SHORTEST = 6  # to blank a shorter one would show it, by the words that it spoils


def _configured() -> set[str]:
    """This installation's own secrets: its key, and the passwords of its servers."""
    urls = " ".join(os.environ.get(f"{name}_URL", "") for name in ("DATABASE", "REDIS", "EMAIL"))
    passwords = {unquote(password) for _start, password in re.findall(_IN_URL, urls)}
    found = {home.secret_key(), os.environ.get("PGPASSWORD", ""), *passwords}
    return {secret for secret in found if len(secret) >= _SHORTEST}


class WithoutSecrets(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")
        self.configured = _configured()

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in self.configured:
            text = text.replace(secret, "…")
        for pattern in _SECRETS:
            text = pattern.sub(r"\1…", text)
        return text
