"""The one-time link that creates an installation's first account."""

from datetime import timedelta

from django.core import signing
from django.urls import reverse

from accounts.models import User

LIFETIME = timedelta(days=1)
_SALT = "accounts.first"


def first_account_path() -> str | None:
    if User.objects.exists():
        return None
    return reverse("first_account", args=[signing.dumps("", salt=_SALT).replace(":", ".")])


def is_open(token: str) -> bool:
    try:
        signing.loads(token.replace(".", ":"), salt=_SALT, max_age=LIFETIME)
    except signing.BadSignature:
        return False
    return not User.objects.exists()
