"""API tokens. Only a hash of each is stored."""

import secrets
from datetime import timedelta

from django.utils import timezone

from accounts.membership.invitations import hashed
from accounts.models import Token, User

_SHOWN_CHARACTERS = 7
_NOTE_USE_EVERY = timedelta(hours=1)  # not a write at every request


def issue(user: User, label: str = "") -> str:
    """Makes a token and returns its secret, which cannot be had again."""
    secret = "vs_" + secrets.token_urlsafe(32)
    Token.objects.create(
        user=user, label=label, start=secret[:_SHOWN_CHARACTERS], secret_hash=hashed(secret)
    )
    return secret


def bearer(secret: str) -> User | None:
    """The active user whose token it is, if any. It notes when the token was used."""
    token = (
        Token.objects.filter(secret_hash=hashed(secret), user__is_active=True)
        .select_related("user")
        .first()
    )
    if token is None:
        return None
    now = timezone.now()
    if token.used is None or now - token.used > _NOTE_USE_EVERY:
        Token.objects.filter(pk=token.pk).update(used=now)
    return token.user
