"""Asks for a log-in, and keeps a form that was sent without one."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import unsent


class LoginRequired(LoginRequiredMiddleware):
    """Every view needs a log-in unless it is marked otherwise."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.path.startswith("/api/"):
            return None  # its routes ask for a token instead
        # htmx would follow a redirect and put the log-in page inside the form being typed in.
        if "HX-Request" in request.headers:
            return HttpResponse(status=401)
        if request.method != "POST":
            return super().handle_no_permission(request, view_func)
        # The form has passed the CSRF check by now, so it is the user's own work: keep it.
        if unsent.typed_fields(request) and not unsent.keep(request):
            text = _("Your form was not saved. Log in, go back to it, and send it again.")
            messages.warning(request, text)
        # Not back to its address, which may take nothing but a POST.
        return redirect_to_login(reverse("resume"))
