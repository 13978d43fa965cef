"""Answers for requests that cannot be served. They need no database, and keep what was typed."""

import sys
from contextlib import suppress

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation, TooManyFieldsSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from accounts.unsent import is_anothers, typed_fields
from common.files.limits import MAX_BYTES


def _is_from_our_page(request: HttpRequest) -> bool:
    """Another site's form must not be offered again with a valid token."""
    own = (f"{request.scheme}://{request.get_host()}", *settings.CSRF_TRUSTED_ORIGINS)
    return request.headers.get("Origin") in own


def refusal(request: HttpRequest, status: int, text: str, *, keep: bool = False) -> HttpResponse:
    """The text as a page, or as JSON for the API. With `keep`, it offers the form again."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text}, status=status)
    context: dict[str, object] = {"text": text}
    with suppress(SuspiciousOperation, MultiPartParserError, OSError):  # an unreadable form
        fields = typed_fields(request) if keep and _is_from_our_page(request) else []
        if fields:
            context |= {
                "fields": fields,
                "path": request.get_full_path(),
                "csrf_token": get_token(request),
            }
    response = HttpResponse(render_to_string("refusal.html", context), status=status)
    add_never_cache_headers(response)
    return response


def too_large(request: HttpRequest) -> HttpResponse:
    text = _(
        "This is too large: a file may have %(file)s MB, and other data %(data)s MB. Split it."
    )
    most = {"file": MAX_BYTES // 2**20, "data": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20}
    return refusal(request, 413, text % most)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return too_large(request)
    return refusal(request, 400, _("The request is malformed, or names a host that is not ours."))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    if is_anothers(request):
        text = _(
            "Not saved: someone else has logged in since this form was opened. If it is yours, log"
            " in as yourself in another tab, and reload this page."
        )
        return refusal(request, 403, text)
    text = _("This form is out of date, or the browser refuses the site's cookies.")
    return refusal(request, 403, text, keep=True)


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), OperationalError | InterfaceError | OSError):
        text = _("The database is busy or away, or the server's disk is full. Try again shortly.")
        return refusal(request, 503, text, keep=True)
    text = _("A fault in the program; the server's log has the details.")
    return refusal(request, 500, text, keep=True)
