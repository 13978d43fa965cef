"""Fetches the user and the team behind a request."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.models import Team, User
from accounts.permissions import OF_MEMBER, Right, demand, right_in_team

CURRENT_TEAM = "team"  # in the session


def asker(request: HttpRequest) -> User:
    """The logged-in user."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def administrator(request: HttpRequest) -> User:
    """The logged-in user, who must be an administrator: for others the page does not exist."""
    user = asker(request)
    demand(Right.OWN if user.is_admin else Right.NONE, Right.OWN)
    return user


def team_for(request: HttpRequest, pk: int, needed: Right) -> Team:
    """The team, if the user has the needed right in it."""
    demand(right_in_team(asker(request), pk), needed)
    return get_object_or_404(Team, pk=pk)


def current_team(request: HttpRequest, needed: Right = Right.MANAGE) -> Team | None:
    """The team that new things go to: the one chosen, else the one joined last."""
    roles = [role for role, right in OF_MEMBER.items() if right >= needed]
    memberships = asker(request).memberships.filter(role__in=roles).select_related("team")
    teams = [membership.team for membership in memberships.order_by("-pk")]
    chosen = request.session.get(CURRENT_TEAM)
    for team in teams:
        if team.pk == chosen:
            return team
    return teams[0] if teams else None


def own_team(request: HttpRequest, needed: Right = Right.MANAGE) -> Team:
    """The current team, for a page that is refused to someone who has none."""
    team = current_team(request, needed)
    if team is None:
        raise PermissionDenied
    return team
