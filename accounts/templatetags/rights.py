"""Lets a template offer only what the table of rights allows. A project has its own `may`."""

from django import template

from accounts.models import User
from accounts.permissions import Rights, rights_in_team

register = template.Library()


@register.simple_tag
def rights_in(user: User, team_id: int | None) -> Rights:
    """There are none over what belongs to no team, as a built-in valve does."""
    return Rights() if team_id is None else rights_in_team(user, team_id)


@register.simple_tag
def rights_in_any_team(user: User) -> Rights:
    """For a button that makes something new, which goes to a team that allows it."""
    return Rights.of(*user.memberships.values_list("role", flat=True))
