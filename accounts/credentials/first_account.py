"""The one-time link that creates an installation's first account."""

from datetime import timedelta

from django.core import signing
from django.urls import reverse

from accounts.models import User

LIFETIME = timedelta(days=1)
_SALT = "accounts.first"


def first_account_path() -> str | None:
    """None once there is an account."""
    if User.objects.exists():
        return None
    token = signing.dumps("", salt=_SALT).replace(":", ".")
    return reverse("first_account", args=[token])


def is_open(token: str) -> bool:
    """Whether the link is ours and has not expired, and there is still no account."""
    try:
        signing.loads(token.replace(".", ":"), salt=_SALT, max_age=LIFETIME)
    except signing.BadSignature:
        return False
    return not User.objects.exists()
