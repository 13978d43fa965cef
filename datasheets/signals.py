"""Keeps shares and tags in step with what happens to the things that they rest on."""

from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from accounts.membership import invitations, teams
from accounts.models import Invitation, Team, User
from accounts.permissions import outranks
from catalog.models import Valve
from catalog.signals import AffectedTag, valves_changed, valves_would_change
from catalog.valves.spec import ValveSpec
from datasheets.jobs.requests import request_sizing
from datasheets.models import Project, SavedFluid, SavedMaterial, Share, Standard
from datasheets.models.tag import tags_naming
from datasheets.tags.foresight import tags_affected


@receiver(invitations.accepted)
def _share(invitation: Invitation, user: User, **kwargs: Any) -> None:
    for offered in Share.objects.filter(invitation=invitation):
        share, _is_new = Share.objects.get_or_create(
            project=offered.project, user=user, defaults={"role": offered.role}
        )
        if outranks(offered.role, share.role):
            Share.objects.filter(pk=share.pk).update(role=offered.role)


@receiver(teams.removed)
def _unshare(team: Team, user: User, **kwargs: Any) -> None:
    """Someone removed from a team must not stay on as a guest of its projects."""
    Share.objects.filter(project__team=team, user=user).delete()


@receiver(valves_changed)
def _size_their_users(valves: list[Valve], **kwargs: Any) -> None:
    for project in Project.objects.filter(tags__valve__in=valves).distinct().only("pk"):
        request_sizing(project)


@receiver(valves_would_change)
def _name_their_users(team: Team, specs: dict[int, ValveSpec], **kwargs: Any) -> list[AffectedTag]:
    return tags_affected(team, specs)


@receiver(post_save, sender=SavedFluid)
def _size_its_users(instance: SavedFluid, **kwargs: Any) -> None:
    using = {tag.project_id for tag in tags_naming(instance)}
    for project in Project.objects.filter(pk__in=using).only("pk"):
        request_sizing(project)


@receiver([post_save, post_delete], sender=SavedMaterial)
def _check_its_teams_tags(instance: SavedMaterial, **kwargs: Any) -> None:
    """Any line may name it, or may have until now, so each project looks for its stale tags."""
    for project in Project.objects.filter(team=instance.team_id).exclude(tags=None).only("pk"):
        request_sizing(project)


@receiver(post_save, sender=Project)
def _size_its_tags(instance: Project, **kwargs: Any) -> None:
    """Its limits and its title block are among what they are signed for."""
    if instance.tags.exists():
        request_sizing(instance)


@receiver([post_save, post_delete], sender=Standard)
def _check_its_projects_tags(instance: Standard, origin: object = None, **kwargs: Any) -> None:
    """`origin` is what was deleted, which may be the project itself."""
    if origin in (None, instance) and instance.project:
        _size_its_tags(instance.project)
