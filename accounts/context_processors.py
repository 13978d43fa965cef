"""Tells every template whether strangers may sign up."""

from django.conf import settings
from django.http import HttpRequest


def signup(request: HttpRequest) -> dict[str, bool]:
    return {"open_signup": settings.OPEN_SIGNUP}
