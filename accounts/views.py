from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts import first
from accounts.forms import NewAccountForm
from accounts.models import User


@login_not_required
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not first.is_open(token):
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
