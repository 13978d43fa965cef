"""Asks before a change of a project withdraws its tags' signatures."""

from typing import Any

from django.http import HttpRequest

from datasheets.models import Project
from datasheets.tags.settings_change import withdrawn_by


def withdrawal_warning(request: HttpRequest, stored: Project, changed: Project) -> dict[str, Any]:
    """For `withdrawal_warning.html`. Empty if the user has agreed to that for each tag.

    The button that was pressed says which were shown. A program presses none, and is not asked.
    """
    if "shown" not in request.POST:
        return {}
    withdrawn = withdrawn_by(stored, changed)
    standings = [f"{tag.pk}:{tag.state}" for tag in withdrawn]
    if set(request.POST["shown"].split()).issuperset(standings):
        return {}
    return {"withdrawn": withdrawn, "shown": " ".join(standings)}
