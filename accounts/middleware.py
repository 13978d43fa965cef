"""Asks for a log-in, and keeps a form that was sent without one."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

UNSENT = "unsent"  # in the session
MAX_UNSENT = 500_000  # characters


def typed_fields(request: HttpRequest) -> list[tuple[str, str]]:
    """A posted form, to be offered again. Not the account pages', which hold passwords."""
    if request.path.startswith("/accounts/"):
        return []
    return [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken"
    ]


class LoginRequired(LoginRequiredMiddleware):
    """Every view needs a log-in unless it is marked otherwise."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.path.startswith("/api/"):
            return None  # its routes ask for a token instead
        # htmx would follow a redirect and put the log-in page inside the form being typed in.
        if "HX-Request" in request.headers:
            return HttpResponse(status=401)
        # The form has passed the CSRF check by now, so it is the user's own work: keep it.
        if request.method == "POST" and not request.path.startswith("/accounts/"):
            fields = typed_fields(request)
            if sum(len(name) + len(value) for name, value in fields) < MAX_UNSENT:
                request.session[UNSENT] = {"path": request.get_full_path(), "fields": fields}
                return redirect_to_login(reverse("resume"))
        return super().handle_no_permission(request, view_func)
