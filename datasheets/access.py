"""Fetches an object for the user who asks. What they may not see does not exist: 404."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker
from datasheets.models import Project, SavedFluid, Tag


def project_for(request: HttpRequest, pk: int) -> Project:
    return get_object_or_404(Project.objects.visible_to(asker(request)), pk=pk)


def tag_for(request: HttpRequest, pk: int) -> Tag:
    tags = Tag.objects.filter(project__in=Project.objects.visible_to(asker(request)))
    return get_object_or_404(tags.select_related("project", "valve__type", "updated_by"), pk=pk)


def fluid_for(request: HttpRequest, pk: int) -> SavedFluid:
    return get_object_or_404(SavedFluid, team__members=asker(request), pk=pk)
