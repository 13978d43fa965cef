"""The ways to a new account: the first link, an invitation, and open sign-up."""

from allauth.core import ratelimit
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.credentials.first_account import is_open
from accounts.forms import NewAccountForm
from accounts.membership import invitations
from accounts.models import Invitation, User


def _link_expired(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/link_expired.html", status=404)


def _create_user(form: NewAccountForm) -> User:
    data = form.cleaned_data
    return User.objects.create_user(data["email"], data["password1"], data["name"])


def _log_in(request: HttpRequest, user: User) -> HttpResponse:
    login(request, user)
    return redirect("projects")


@login_not_required
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not is_open(token):
        return _link_expired(request)
    form = NewAccountForm(request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/first_account.html", {"form": form})
    try:
        with transaction.atomic():
            user = _create_user(form)
            User.objects.filter(pk=user.pk).update(is_first=True)
    except IntegrityError:
        return _link_expired(request)
    return _log_in(request, user)


def _accept_with_account(request: HttpRequest, invited: Invitation, user: User) -> HttpResponse:
    if request.method != "POST":
        return render(request, "accounts/invitation.html", {"invited": invited, "form": None})
    try:
        is_accepted = invitations.accept(invited, user)
    except IntegrityError:
        return _link_expired(request)
    return _log_in(request, user) if is_accepted else _link_expired(request)


def _accept_with_new_account(request: HttpRequest, invited: Invitation) -> HttpResponse:
    form = NewAccountForm(request.POST or None, initial={"email": invited.email})
    form.fields["email"].disabled = True
    if not form.is_valid():
        return render(request, "accounts/invitation.html", {"invited": invited, "form": form})
    data = form.cleaned_data
    is_guest = bool(invited.project_name)
    try:
        with transaction.atomic():
            user = User.objects.create_user(
                invited.email, data["password1"], data["name"], own_team=is_guest
            )
            if not invitations.accept(invited, user):
                raise IntegrityError  # which takes the new account back
    except IntegrityError:
        return _link_expired(request)
    return _log_in(request, user)


@login_not_required
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = invitations.open_invitation(token)
    if invited is None:
        return _link_expired(request)
    user = User.objects.filter(email=invited.email).first()
    if request.user.is_authenticated and request.user != user:
        return render(request, "accounts/invitation.html", {"invited": invited, "wrong_user": True})
    if user is None:
        return _accept_with_new_account(request, invited)
    if not request.user.is_authenticated:
        return redirect_to_login(request.path)
    return _accept_with_account(request, invited, user)


@login_not_required
def signup(request: HttpRequest) -> HttpResponse:
    if not settings.OPEN_SIGNUP:
        raise Http404
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        if not ratelimit.consume(request, action="signup"):
            form.add_error(None, _("Too many attempts. Try again in a minute."))
        else:
            try:
                return _log_in(request, _create_user(form))
            except IntegrityError:
                form.add_error("email", _("There is already an account for this address."))
    return render(request, "accounts/signup.html", {"form": form})
