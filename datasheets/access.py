"""Fetches an object for the user who asks, if `accounts.permissions` lets them.

Unless a view says otherwise, reading needs the right to view and anything else the right to edit.
"""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker, own_team
from accounts.models import User
from accounts.permissions import Right, Rights, as_guest, by_method, rights_in_team, roles_in_team
from datasheets.models import Job, Project, SavedFluid, Tag
from datasheets.tags.results import show_state_of_today


def grant(user: User, project: Project, needed: Right) -> Project:
    """Notes on the project what this user may do with it, and refuses them if it is too little."""
    shared = project.shares.filter(user=user).values_list("role", flat=True) if project.pk else ()
    project.may = Rights.of(*roles_in_team(user, project.team_id), *map(as_guest, shared))
    project.may.demand(needed)
    return project


def project_for(
    request: HttpRequest, pk: int, needed: Right | None = None, *, binned: bool = False
) -> Project:
    """With `binned`, only a project that is in the bin; otherwise only one that is not."""
    project = get_object_or_404(Project.everything, pk=pk, deleted__isnull=not binned)
    return grant(asker(request), project, needed or by_method(request))


def new_project_for(request: HttpRequest) -> Project:
    """An unsaved project in the user's current team."""
    return grant(asker(request), Project(team=own_team(request)), Right.MANAGE)


def tag_for(
    request: HttpRequest, pk: int, needed: Right | None = None, *, even_binned: bool = False
) -> Tag:
    """With the state that today's figures give it. One of a binned project is never found."""
    tags = (Tag.everything if even_binned else Tag.objects).filter(project__deleted=None)
    tag = get_object_or_404(tags.select_related("project", "valve__type", "updated_by"), pk=pk)
    grant(asker(request), tag.project, needed or by_method(request))
    show_state_of_today(tag)
    return tag


def fluid_for(request: HttpRequest, pk: int) -> SavedFluid:
    """Changing a team's fluid needs the right to keep its library."""
    fluid = get_object_or_404(SavedFluid, pk=pk)
    needed = by_method(request, Right.SEE_TEAM, Right.KEEP_LIBRARY)
    rights_in_team(asker(request), fluid.team_id).demand(needed)
    return fluid


def book_for(request: HttpRequest, pk: int, needed: Right = Right.VIEW) -> Job:
    """The book's job. Its file is loaded only if it is read."""
    book = get_object_or_404(Job.objects.defer("output"), pk=pk, kind=Job.Kind.BOOK)
    if book.project_id is None:
        raise Http404
    book.project = project_for(request, book.project_id, needed)
    return book
