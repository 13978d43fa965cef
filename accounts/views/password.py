"""Asking for a link that sets a new password. No answer tells whether an address has an account."""

from typing import Any

from allauth.account.forms import ResetPasswordForm
from allauth.account.views import PasswordResetView
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts import mail


class _MailDownError(Exception):
    pass


class _ResetForm(ResetPasswordForm):  # type: ignore[misc]
    def save(self, request: HttpRequest, **kwargs: Any) -> Any:
        # Tried for every address, so that a failure and its delay are the same for all.
        if not mail.server_answers():
            raise _MailDownError
        return super().save(request, **kwargs)


class _ResetView(PasswordResetView):  # type: ignore[misc]
    form_class = _ResetForm

    def form_valid(self, form: _ResetForm) -> Any:
        try:
            return super().form_valid(form)  # which saves only within its limit on attempts
        except _MailDownError:
            text = _(
                "This site cannot send mail at the moment, so no link was sent. Try again later,"
                " or ask its administrator for a link."
            )
            form.add_error(None, text)
            return self.form_invalid(form)


@login_not_required
def reset(request: HttpRequest) -> HttpResponse:
    if not settings.SENDS_MAIL:
        return render(request, "accounts/no_mail.html")
    response: HttpResponse = _ResetView.as_view()(request)
    return response
