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
from accounts.models import User


@login_not_required
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not is_open(token):
        return render(request, "accounts/link_expired.html", status=404)
    form = NewAccountForm(request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/first_account.html", {"form": form})
    data = form.cleaned_data
    try:
        with transaction.atomic():
            user = User.objects.create_user(data["email"], data["password1"], data["name"])
            User.objects.filter(pk=user.pk).update(is_first=True)
    except IntegrityError:
        return render(request, "accounts/link_expired.html", status=404)
    login(request, user)
    return redirect("projects")


@login_not_required
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = invitations.open_invitation(token)
    if invited is None:
        return render(request, "accounts/link_expired.html", status=404)
    user = User.objects.filter(email=invited.email).first()
    if user and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    if request.user.is_authenticated and request.user != user:
        return render(request, "accounts/invitation.html", {"invited": invited, "wrong_user": True})
    form = None if user else NewAccountForm(request.POST or None, initial={"email": invited.email})
    if form is not None:
        form.fields["email"].disabled = True
    if request.method != "POST" or (form is not None and not form.is_valid()):
        return render(request, "accounts/invitation.html", {"invited": invited, "form": form})
    try:
        with transaction.atomic():
            if form is not None:
                data, is_guest = form.cleaned_data, bool(invited.project_name)
                user = User.objects.create_user(
                    invited.email, data["password1"], data["name"], own_team=is_guest
                )
            assert user
            if not invitations.accept(invited, user):
                raise IntegrityError
    except IntegrityError:
        return render(request, "accounts/link_expired.html", status=404)
    login(request, user)
    return redirect("projects")


@login_not_required
def signup(request: HttpRequest) -> HttpResponse:
    if not settings.OPEN_SIGNUP:
        raise Http404
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        data = form.cleaned_data
        if not ratelimit.consume(request, action="signup"):
            form.add_error(None, _("Too many attempts. Try again in a minute."))
        else:
            try:
                login(
                    request,
                    User.objects.create_user(data["email"], data["password1"], data["name"]),
                )
                return redirect("projects")
            except IntegrityError:
                form.add_error("email", _("There is already an account for this address."))
    return render(request, "accounts/signup.html", {"form": form})
