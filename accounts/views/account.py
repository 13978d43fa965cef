"""A user's own account, and an administrator's page of all of them."""

from allauth.mfa.models import Authenticator
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts import unsent
from accounts.access import administrator, asker
from accounts.credentials import tokens
from accounts.credentials.links import absolute, password_path
from accounts.forms import NameForm
from accounts.models import User
from accounts.once import once

_LONGEST_LABEL = 100  # of a token


def account(request: HttpRequest) -> HttpResponse:
    user = asker(request)
    form = NameForm(request.POST or None, instance=user)
    if form.is_valid():
        form.save()
        return redirect("account")
    return render(
        request, "accounts/account.html", {"form": form, "tokens": user.tokens.order_by("pk")}
    )


@require_POST
@once
def new_token(request: HttpRequest) -> HttpResponse:
    label = request.POST.get("label", "").replace("\0", "").strip()
    secret = tokens.issue(asker(request), label[:_LONGEST_LABEL])
    text = _("Copy this token now. It is not shown again: %(token)s") % {"token": secret}
    messages.info(request, text, extra_tags="secret")
    return redirect("account")


@require_POST
@once
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(asker(request).tokens, pk=pk).delete()
    return redirect("account")


@never_cache
@require_safe
def resume(request: HttpRequest) -> HttpResponse:
    """Offers again a form that this user sent while their log-in had expired."""
    form = unsent.take(request, asker(request))
    return render(request, "accounts/resume.html", form) if form else redirect("projects")


@require_safe
def users(request: HttpRequest) -> HttpResponse:
    administrator(request)
    return render(request, "accounts/users.html", {"users": User.objects.order_by("email")})


@require_POST
def change_user(request: HttpRequest, pk: int) -> HttpResponse:
    """An administrator's action on an account: a password link, two-factor off, or a switch."""
    admin = administrator(request)
    user = get_object_or_404(User, pk=pk)
    action = request.POST.get("action")
    if action == "reset":
        text = _(
            "Send this link to %(email)s. It sets a new password, once, within three days: %(link)s"
        )
        words = {"email": user.email, "link": absolute(request, password_path(user))}
        messages.info(request, text % words, extra_tags="secret")
    elif action == "codes":
        Authenticator.objects.filter(user=user).delete()
        messages.success(
            request, _("Two-factor codes are now off for %(email)s.") % {"email": user.email}
        )
    elif action in ("is_active", "is_admin") and user != admin:  # so one administrator always stays
        setattr(user, action, not getattr(user, action))
        user.save(update_fields=[action])
    return redirect("users")
