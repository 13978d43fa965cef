"""Keeps a guest from giving a tag one of the team's private valves, fluids or materials.

A tag is sized alike for all who read it, so to store the name would be to show what is behind it.
The forms and lists refuse it first, at its field. This holds for whatever way a tag is saved.
"""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.permissions import Right, rights_in_team
from datasheets.models import Project, Tag


class PrivateError(PermissionDenied):
    """The text says what the tag may not name."""


def _private_fluid(name: str) -> str:
    return _(
        "“%(name)s” is kept for a fluid of the team's that this project does not use. Give yours"
        " another name, or ask a member of the team to enter it."
    ) % {"name": name}


def fluid_refusal(project: Project, name: str) -> str:
    """Why the user that the project was fetched for may not name this fluid, or else nothing."""
    return _private_fluid(name) if project.for_guest and project.is_private_fluid(name) else ""


def _private_material(text: str) -> str:
    return _(
        "“%(name)s” is a material of the team's that this project does not use. Ask a member of the"
        " team to enter it."
    ) % {"name": text}


def material_refusal(project: Project, text: str) -> str:
    """As `fluid_refusal`, for the line of the body's material."""
    is_refused = project.for_guest and project.names_a_private_material(text)
    return _private_material(text) if is_refused else ""


def refuse_private(tags: Iterable[Tag], user: User) -> None:
    """Raises `PrivateError` unless the user may store each of the tags as it is."""
    by_project: dict[int, list[Tag]] = {}
    for tag in tags:
        by_project.setdefault(tag.project_id, []).append(tag)
    for own in by_project.values():
        project = own[0].project
        if Right.SEE_TEAM in rights_in_team(user, project.team_id):
            continue
        used_valves = set(Tag.everything.filter(project=project).values_list("valve", flat=True))
        for tag in own:
            if project.is_private_fluid(tag.fluid):
                raise PrivateError(_private_fluid(tag.fluid))
            material = tag.sheet.get("body_material", "")
            if project.names_a_private_material(material):
                raise PrivateError(_private_material(material))
            if tag.valve and tag.valve.team_id and tag.valve_id not in used_valves:
                raise PrivateError(_("That valve is not in the catalogue. Pick another."))
