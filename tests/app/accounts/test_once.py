"""A form that is sent twice does its work once."""

import pytest
from django.db import connection
from django.urls import reverse
from lxml import html

from accounts import mail
from accounts.credentials import tokens
from accounts.models import Invitation, Team, Token
from datasheets.models import Job
from tests.support.forms import form_data

INVITED = {"email": "new@example.com", "role": "viewer"}


def filled(web, path, values):
    """The address and the data of the page's form that has those inputs."""
    (form,) = [
        form
        for form in html.fromstring(web.get(path).text).forms
        if set(values) <= set(form.fields)
    ]
    return form.action or path, dict(form.form_values()) | values


@pytest.mark.parametrize(
    ("route", "values", "model"),
    [
        ("teams", {"name": "Piping"}, Team),
        ("account", {"label": "Script"}, Token),
        ("team", INVITED, Invitation),
        ("project_sharing", INVITED, Invitation),
    ],
)
def test_a_double_click_makes_one(web, project, route, values, model):
    arguments = {"team": [project.team_id], "project_sharing": [project.pk]}
    path = reverse(route, args=arguments.get(route))
    before = model.objects.count()
    for made in (1, 2):  # a page that is opened again makes another
        address, data = filled(web, path, values)
        first, second = (web.post(address, data) for _ in range(2))
        assert (first.url, model.objects.count()) == (second.url, before + made)
        # The token or the link is still shown, though the first answer was never read.
        assert web.get(second.url).text.count("not shown again") == (model is not Team)


def test_an_invitation_is_mailed_once_and_holds_up_no_save(web, project, settings, monkeypatch):
    settings.SENDS_MAIL = True
    open_transactions = []
    monkeypatch.setattr(
        mail, "send", lambda *_: open_transactions.append(len(connection.atomic_blocks))
    )
    address, data = filled(web, reverse("team", args=[project.team_id]), INVITED)
    for _ in range(2):
        web.post(address, data)
    assert open_transactions == [len(connection.atomic_blocks)]  # only the test's own


def test_a_double_click_makes_one_book_and_one_copy_from_the_index(web, project, tag):
    address, book = filled(web, reverse("project_books", args=[project.pk]), {"form": "pdf"})
    copying = form_data(web.get(project.get_absolute_url()), "copying")
    for _ in range(2):
        web.post(address, book | {"make": "1"})
        web.post(reverse("tag_copy", args=[tag.pk]), copying)
    assert (Job.objects.filter(kind=Job.Kind.BOOK).count(), project.tags.count()) == (1, 2)


@pytest.mark.parametrize(
    "route", ["team_member", "team_withdraw", "team_leave", "token_revoke", "project_unshare"]
)
def test_a_double_click_removes_once_and_is_not_told_that_it_is_gone(
    web, owner, project, people, route
):
    team = project.team
    team.memberships.update(role="owner")  # so that one may leave
    team_page = reverse("team", args=[team.pk])
    web.post(team_page, INVITED)
    tokens.issue(owner)
    page, rows, keys = {
        "team_member": (team_page, team.memberships.filter(user=people["viewer"]), [team.pk]),
        "team_withdraw": (team_page, team.invitations.all(), [team.pk]),
        "team_leave": (team_page, team.memberships.filter(user=owner), None),
        "token_revoke": (reverse("account"), owner.tokens.all(), []),
        "project_unshare": (
            reverse("project_sharing", args=[project.pk]),
            project.shares.filter(role="viewer"),
            [project.pk],
        ),
    }[route]
    address = reverse(route, args=[team.pk] if keys is None else [*keys, rows.get().pk])
    (form,) = [form for form in html.fromstring(web.get(page).text).forms if form.action == address]
    data = dict(form.form_values()) | {"remove": "1"}
    assert [web.post(address, data).status_code for _ in range(2)] == [302, 302]
    assert not rows.exists()


def test_a_double_click_on_a_step_of_the_index_is_not_refused(web, project, tag):
    index = web.get(project.get_absolute_url())
    (ticked,) = html.fromstring(index.text).xpath("//input[@name='ticked']/@value")
    data = form_data(index, "for-ticked") | {"ticked": ticked, "step": "check"}
    for _ in range(2):
        web.post(reverse("project_sign", args=[project.pk]), data)
    said = web.get(project.get_absolute_url()).context["messages"]
    assert [str(message) for message in said] == ["Tags whose state is now “checked”: 1."]
