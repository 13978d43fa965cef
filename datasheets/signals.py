"""Keeps a project's shares in step with what happens in `accounts`."""

from typing import Any

from django.dispatch import receiver

from accounts.membership import invitations, teams
from accounts.models import Invitation, Team, User
from datasheets.models import Share


@receiver(invitations.accepted)
def _share(invitation: Invitation, user: User, **kwargs: Any) -> None:
    for offered in Share.objects.filter(invitation=invitation):
        Share.objects.update_or_create(
            project=offered.project, user=user, defaults={"role": offered.role}
        )


@receiver(teams.removed)
def _unshare(team: Team, user: User, **kwargs: Any) -> None:
    """Someone removed from a team must not stay on as a guest of its projects."""
    Share.objects.filter(project__team=team, user=user).delete()
