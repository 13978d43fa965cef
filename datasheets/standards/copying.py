"""Copies a standard from a team to a project, and back."""

from copy import copy
from itertools import count

from django.db import transaction

from accounts.models import Team
from datasheets.models import Project, Standard
from datasheets.models.project import STANDARD_SETTINGS

LONGEST_NUMBERED = 112  # letters of a name, before its number


def with_standard(project: Project, source: Standard) -> Project:
    """A copy of the project as it would be with that standard and its settings. It is not saved."""
    changed = copy(project)
    for name, value in source.settings.items():
        setattr(changed, name, value)
    own = copy(project.standard) if project.standard else Standard(project=project)
    own.take_content_of(source)
    changed.standard = own
    return changed


@transaction.atomic
def adopt(project: Project, source: Standard) -> Standard:
    """The project gets its own copy, in place of any that it has."""
    changed = with_standard(project, source)
    assert changed.standard
    changed.save(update_fields=list(source.settings))
    changed.standard.save()
    return changed.standard


def free_name(team: Team, name: str) -> str:
    """That name, or that with a number if the team has one such already."""
    taken = set(team.standards.values_list("name", flat=True))
    numbered = (f"{name[:LONGEST_NUMBERED]} ({number})" for number in count(2))
    return next(each for each in numbered if each not in taken) if name in taken else name


def keep_for_the_team(project: Project) -> Standard:
    """A copy of the project's standard, with its settings."""
    assert project.standard
    kept = Standard(team=project.team)
    kept.take_content_of(project.standard)
    kept.name = free_name(project.team, kept.name)
    kept.settings = {name: getattr(project, name) for name in STANDARD_SETTINGS}
    kept.save()
    return kept
