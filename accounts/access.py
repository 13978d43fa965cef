"""Fetches the user and the team behind a request."""

import re

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.models import Team, User
from accounts.permissions import Right, rights_in_team, roles_with

CURRENT_TEAM = "team"  # in the session
FOR_TEAM = "for_team"  # a hidden field of the forms that make something new
_ID = re.compile(r"[0-9]{1,9}")


def asker(request: HttpRequest) -> User:
    """The logged-in user."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def administrator(request: HttpRequest) -> User:
    """The logged-in user, who must be an administrator: for others the page does not exist."""
    user = asker(request)
    if not user.is_admin:
        raise Http404
    return user


def teams_where(user: User, right: Right) -> QuerySet[Team]:
    """The teams in which the user has that right."""
    return Team.objects.filter(memberships__user=user, memberships__role__in=roles_with(right))


def team_for(request: HttpRequest, pk: int, needed: Right) -> Team:
    """The team, if the user has the needed right in it."""
    rights_in_team(asker(request), pk).demand(needed)
    return get_object_or_404(Team, pk=pk)


def choose_team(request: HttpRequest, team: Team) -> None:
    """For this log-in and later ones. Not for tokens: a click must not redirect a script's work."""
    request.session[CURRENT_TEAM] = team.pk
    asker(request).memberships.update(is_chosen=Q(team=team))


def recall_team(request: HttpRequest, user: User, **kwargs: object) -> None:
    """Starts a log-in in the team that was chosen last."""
    if chosen := user.memberships.filter(is_chosen=True).first():
        request.session[CURRENT_TEAM] = chosen.team_id


def current_team(request: HttpRequest, needed: Right = Right.MANAGE) -> Team | None:
    """The team that new things go to: the one chosen, else the one joined last."""
    memberships = asker(request).memberships.filter(role__in=roles_with(needed))
    teams = [each.team for each in memberships.select_related("team").order_by("-pk")]
    chosen = request.session.get(CURRENT_TEAM)
    for team in teams:
        if team.pk == chosen:
            return team
    return teams[0] if teams else None


def team_of_form(request: HttpRequest, needed: Right = Right.MANAGE) -> Team | None:
    """The team that a form was opened for, if it says so.

    A demotion, or a choice in another tab, must not send the work to a different team.
    """
    shown = request.POST.get(FOR_TEAM, "")
    return team_for(request, int(shown), needed) if _ID.fullmatch(shown) else None


def own_team(request: HttpRequest, needed: Right = Right.MANAGE) -> Team:
    """The form's team or the current one, for a page that is refused to someone who has none."""
    team = team_of_form(request, needed) or current_team(request, needed)
    if team is None:
        raise PermissionDenied
    return team
