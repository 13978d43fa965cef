"""Forms that were sent without a log-in, kept in the session for the user who typed them."""

from typing import Any

from django.http import HttpRequest

from accounts.models import User

TYPIST = "typist"  # a hidden field of every form: the id of the user that it was shown to
MAX_KEPT = 500_000  # characters
_KEPT = "unsent_forms"  # in the session

Fields = list[tuple[str, str]]


def typed_fields(request: HttpRequest) -> Fields:
    """A posted form, to be offered again. Not the account pages', which hold passwords."""
    if request.path.startswith("/accounts/") and not request.path.startswith("/accounts/teams/"):
        return []
    return [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken"
    ]


def is_anothers(request: HttpRequest) -> bool:
    """The form was shown to someone other than the user who is logged in now."""
    typist = request.POST.get(TYPIST)
    return bool(typist) and request.user.is_authenticated and typist != str(request.user.pk)


def keep(request: HttpRequest) -> bool:
    """False if the form is too large, or does not say whose it is."""
    typist = request.POST.get(TYPIST)
    form = {"typist": typist, "path": request.get_full_path(), "fields": typed_fields(request)}
    kept: list[Any] = [*request.session.get(_KEPT, []), form]
    size = sum(len(name) + len(value) for each in kept for name, value in each["fields"])
    if not typist or size > MAX_KEPT:
        return False
    request.session[_KEPT] = kept
    return True


def take(request: HttpRequest, user: User) -> dict[str, Any] | None:
    """The path and fields of the form that this user sent last. Those of others are dropped."""
    own = [form for form in request.session.pop(_KEPT, []) if form["typist"] == str(user.pk)]
    if not own:
        return None
    last: dict[str, Any] = own[-1]
    # Earlier tries at the same address are out of date. Other pages' forms wait their turn.
    request.session[_KEPT] = [form for form in own if form["path"] != last["path"]]
    return last
