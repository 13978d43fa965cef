"""Middleware that limits what a page may load, and the size and rate of requests."""

import time
from collections.abc import Callable
from typing import NamedTuple

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accounts.credentials import tokens
from valvesite.middleware.bodies import MAX_DRAINED, MAX_UPLOAD
from valvesite.views.errors import refusal, too_large

Handler = Callable[[HttpRequest], HttpResponse]

# Bootstrap's icons and the two-factor QR code are data addresses.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
STRANGERS_SHARE = 5  # someone who is not logged in may make a fifth of a user's requests
BYTES_A_REQUEST = 20_000  # a stranger's form is kept until they log in, so it counts by size
MAX_COST_OF_SIZE = 25  # requests


def content_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def _length(request: HttpRequest) -> int:
    """The bytes that the request says its body has. `bodies` has counted a chunked one."""
    text = str(request.META.get("CONTENT_LENGTH") or "")
    return int(text[:20]) if text.isdecimal() else 0


def size_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        has_files = request.content_type == "multipart/form-data"
        most = MAX_UPLOAD if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if _length(request) <= most:
            return get_response(request)
        # A client that is still sending would see a broken connection instead of the reason.
        while _length(request) <= MAX_DRAINED and request.read(2**20):
            pass
        return too_large(request)

    return middleware


class _Allowance(NamedTuple):
    who: str  # a user, or a stranger's address
    cost: int  # how many requests this one counts for
    per_minute: int


def _allowance(request: HttpRequest) -> _Allowance:
    if request.path.startswith("/api/") and "Authorization" in request.headers:
        user = tokens.bearer(request.headers["Authorization"].partition(" ")[2])
    else:
        user = request.user if request.user.is_authenticated else None
    if user:
        return _Allowance(who=f"user-{user.pk}", cost=1, per_minute=settings.REQUESTS_A_MINUTE)
    return _Allowance(
        who=get_adapter().get_client_ip(request),
        cost=1 + min(_length(request) // BYTES_A_REQUEST, MAX_COST_OF_SIZE),
        per_minute=settings.REQUESTS_A_MINUTE // STRANGERS_SHARE,
    )


def rate_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path == "/healthz" or not settings.REQUESTS_A_MINUTE:
            return get_response(request)
        allowance = _allowance(request)
        minute, second = divmod(int(time.time()), 60)
        key = f"{allowance.who}/{minute}"
        caches["rates"].add(key, 0, timeout=120)
        if caches["rates"].incr(key, allowance.cost) <= allowance.per_minute:
            return get_response(request)
        response = refusal(request, 429, _("Too many attempts. Try again in a minute."), keep=True)
        response["Retry-After"] = 60 - second
        return response

    return middleware
