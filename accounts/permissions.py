"""Who may do what. Every page, download and route asks here, and asks the database each time."""

from enum import IntEnum

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest

from accounts.models import Membership, Role, User


class Right(IntEnum):
    """Each includes those before it."""

    NONE = 0
    VIEW = 1  # read, download and comment
    EDIT = 2  # change, check, approve and issue tags
    MANAGE = 3  # make projects and change their settings; keep the team's valves and fluids
    OWN = 4  # invite, share, remove, set the rules for checking, and delete projects


OF_MEMBER = {
    Role.VIEWER.value: Right.VIEW,
    Role.ENGINEER.value: Right.MANAGE,
    Role.OWNER.value: Right.OWN,
}
# Someone outside the team, with whom one project is shared.
OF_GUEST = {Role.VIEWER.value: Right.VIEW, Role.ENGINEER.value: Right.EDIT}


def right_in_team(user: User, team_id: int) -> Right:
    role = Membership.objects.filter(user=user, team=team_id).values_list("role", flat=True).first()
    if role is None:
        return Right.NONE
    return OF_MEMBER.get(role, Right.NONE)


def demand(held: Right, needed: Right) -> None:
    """Refuses too low a right. What someone may not see does not exist for them."""
    if held is Right.NONE:
        raise Http404
    if held < needed:
        raise PermissionDenied


def by_method(request: HttpRequest, to_change: Right = Right.EDIT) -> Right:
    """The right that a request needs: to view if it only reads, and else `to_change`."""
    return Right.VIEW if request.method in ("GET", "HEAD") else to_change
