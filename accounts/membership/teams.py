"""Changes to a team's members."""

from django.db import transaction
from django.dispatch import Signal

from accounts.models import Membership, Role, Team
from accounts.permissions import outranks

removed = Signal()  # with `team` and `user`


@transaction.atomic
def set_role(membership: Membership, role: str | None) -> bool:
    """None removes the member. False, and no change, if the team would have no owner."""
    # Locked, or two owners stepping down together would each count on the other.
    team = Team.objects.select_for_update(no_key=True).get(pk=membership.team_id)
    if role != Role.OWNER:
        owners = team.memberships.filter(role=Role.OWNER, user__is_active=True)
        if not owners.exclude(pk=membership.pk).exists():
            return False
        team.invitations.filter(invited_by=membership.user).delete()
    if role is None:
        team.memberships.filter(pk=membership.pk).delete()
        team.invitations.filter(email=membership.user.email).delete()
        removed.send(Team, team=team, user=membership.user)
    else:
        team.memberships.filter(pk=membership.pk).update(role=role)
        if outranks(membership.role, role):  # or an old link would undo the demotion
            team.invitations.filter(email=membership.user.email, project_name="").delete()
    return True
