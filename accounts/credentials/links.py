"""Links that let someone set a password."""

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from accounts.models import User


def site_address() -> str:
    """For a command, which has no request to tell it."""
    return str(settings.SITE_URL or "http://127.0.0.1:8000")


def absolute(request: HttpRequest, path: str) -> str:
    return f"{settings.SITE_URL}{path}" if settings.SITE_URL else request.build_absolute_uri(path)


def password_path(user: User) -> str:
    """Works once, and for Django's PASSWORD_RESET_TIMEOUT of three days."""
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return reverse("account_reset_password_from_key", kwargs=key)
