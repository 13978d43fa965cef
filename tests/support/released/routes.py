"""Asks for every address of the site, on the stored installation."""

import re
from copy import deepcopy
from datetime import timedelta

from django.test import Client
from django.urls import URLResolver, get_resolver
from django.utils import timezone

from accounts.models import Invitation, User
from catalog.models import FlowTest, Upload, Valve
from datasheets.models import Job, Project, SavedFluid, Tag
from tests.support.released.engineer import undone
from tests.support.released.files import DATA

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
_PARAMETER = re.compile(r"\(\?P<\w+>[^)]*\)|<\w+:\w+>")


def patterns(entries=None, prefix=""):
    """With <> for each parameter, whose name is no part of an address."""
    for entry in get_resolver().url_patterns if entries is None else entries:
        pattern = prefix + str(entry.pattern).strip("^$")
        if isinstance(entry, URLResolver):
            yield from patterns(entry.url_patterns, pattern)
        else:
            yield "/" + _PARAMETER.sub("<>", pattern)


def _samples():
    """By the start of a pattern, the values of its parameters. The first that fits is taken."""
    first, second = User.objects.order_by("pk")
    team, project = first.teams.get(), Project.objects.get(name="Impianto")
    tag, binned = Tag.objects.get(tag="revised-issued"), Tag.everything.get(tag="deleted")
    binned_project = Project.everything.get(name="In the bin")
    share = project.shares.create(user=second, role="viewer")
    invitation = Invitation.objects.create(
        team=team, invited_by=first, expires=timezone.now() + timedelta(1), secret_hash="x"
    )
    tags, valves = (
        Upload.objects.create(user=first, name=name, content=(DATA / name).read_bytes())
        for name in ("valve-list.csv", "course-catalogue.csv")
    )
    book = Job.objects.get(kind="book")
    Job.objects.filter(pk=book.pk).update(state="done", output=b"%PDF-")
    return {
        r"/projects/<>/(recover|purge)/": [binned_project.pk],
        r"/projects/<>/sharing/": [project.pk, share.pk],
        r"(/api/v1)?/projects/": [project.pk, tags.pk],
        r"/tags/<>/(recover|purge)/": [binned.pk],
        r"/tags/<>/restore/": [tag.pk, tag.events.get(kind="created").pk],
        r"/tags/<>/revisions/": [tag.pk, 1, "en"],
        r"(/api/v1)?/tags/": [tag.pk, "en"],
        r"/books/|/api/v1/jobs/": [book.pk],
        r"/fluids/": [SavedFluid.objects.get(name="Hot oil").pk],
        r"/catalogue/tests/": [FlowTest.objects.get().pk, "en"],
        r"/catalogue/import/": [valves.pk],
        r"/catalogue/": [Valve.objects.get(model="G1-LIN").pk],
        r"/accounts/teams/<>/invitations/": [team.pk, invitation.pk],
        r"/accounts/teams/": [team.pk, team.memberships.get(user=second).pk],
        r"/accounts/tokens/": [first.tokens.get().pk],
        r"/accounts/users/": [second.pk],
        r"": ["1", "expired"],
    }


def answers(engineer, wanted):
    """By pattern, the status for each method that it allows. The requests have no body."""
    samples, found = _samples(), {}
    for pattern in wanted:
        values = next(values for start, values in samples.items() if re.match(start, pattern))
        address = pattern.replace("<>", "{}").format(*values)
        methods = METHODS if pattern.startswith("/api/") else METHODS[:2]
        statuses = {method: _status(engineer, method, address) for method in methods}
        found[pattern] = {method: status for method, status in statuses.items() if status != 405}
    return found


def _status(engineer, method, address):
    client = Client(**engineer.program.defaults)
    client.cookies = deepcopy(engineer.client.cookies)  # or logging out would end the walk
    with undone():
        return client.generic(method, address).status_code
