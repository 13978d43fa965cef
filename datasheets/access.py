"""Fetches an object for the user who asks, if `accounts.permissions` lets them.

Unless a view says otherwise, reading needs the right to view and anything else the right to edit.
"""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker
from accounts.models import User
from accounts.permissions import OF_GUEST, Right, by_method, demand, right_in_team
from datasheets.models import Job, Project, SavedFluid, Tag


def grant(user: User, project: Project, needed: Right) -> Project:
    """Notes on the project what this user may do with it, and refuses them if it is too little."""
    as_member = right_in_team(user, project.team_id)
    role = None
    if as_member < max(OF_GUEST.values()):  # or else no share could add anything
        role = project.shares.filter(user=user).values_list("role", flat=True).first()
    as_guest = OF_GUEST.get(role, Right.NONE) if role else Right.NONE
    project.right = max(as_member, as_guest)
    project.for_guest = not as_member
    demand(project.right, needed)
    return project


def project_for(
    request: HttpRequest, pk: int, needed: Right | None = None, *, binned: bool = False
) -> Project:
    """With `binned`, only a project that is in the bin; otherwise only one that is not."""
    project = get_object_or_404(Project.everything, pk=pk, deleted__isnull=not binned)
    return grant(asker(request), project, needed or by_method(request))


def tag_for(
    request: HttpRequest, pk: int, needed: Right | None = None, *, even_binned: bool = False
) -> Tag:
    """A tag of a project that is in the bin is never found."""
    tags = (Tag.everything if even_binned else Tag.objects).filter(project__deleted=None)
    tag = get_object_or_404(tags.select_related("project", "valve__type", "updated_by"), pk=pk)
    grant(asker(request), tag.project, needed or by_method(request))
    return tag


def fluid_for(request: HttpRequest, pk: int) -> SavedFluid:
    """Changing a team's fluid needs the right to manage."""
    fluid = get_object_or_404(SavedFluid, pk=pk)
    demand(right_in_team(asker(request), fluid.team_id), by_method(request, Right.MANAGE))
    return fluid


def book_for(request: HttpRequest, pk: int, needed: Right = Right.VIEW) -> Job:
    """The book's job. Its file is loaded only if it is read."""
    book = get_object_or_404(Job.objects.defer("output"), pk=pk, kind=Job.Kind.BOOK)
    if book.project_id is None:
        raise Http404
    book.project = project_for(request, book.project_id, needed)
    return book
