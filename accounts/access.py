from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from accounts.models import Team, User


def asker(request: HttpRequest) -> User:
    """The logged-in user behind a request."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def own_team(request: HttpRequest) -> Team:
    """The team that the user's new things belong to."""
    team = asker(request).teams.first()
    if team is None:
        raise PermissionDenied
    return team
