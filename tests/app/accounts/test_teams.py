import re
from datetime import timedelta

import pytest
from allauth.mfa.totp.internal import auth as totp
from django.core import mail
from django.urls import reverse
from django.utils import timezone

from accounts.models import Invitation, User
from valvesite.config.mail import mail_settings

PASSWORDS = {"password1": "a long phrase 3", "password2": "a long phrase 3"}
LOGIN = {"login": "owner@example.com", "password": "a long phrase 1"}


def link_in(text):
    return re.search(r"http://testserver(/accounts/[^\s<]+)", text)[1]


def invite(web, url, email="new@example.com", role="engineer"):
    return link_in(web.post(url, {"email": email, "role": role}, follow=True).text)


def test_an_invitation_works_once_and_only_its_hash_is_kept(web, client, project):
    link = invite(web, reverse("team", args=[project.team_id]))
    assert link.split("/")[-2] not in str(list(Invitation.objects.values()))
    assert "someone else" in web.get(link).text
    client.post(link, PASSWORDS | {"email": "another@example.com"})
    assert User.objects.get(email="new@example.com").memberships.get().role == "engineer"
    assert client.get(project.get_absolute_url()).status_code == 200
    assert client.get(link).status_code == 404


def test_an_invitation_expires(web, client, project):
    link = invite(web, reverse("team", args=[project.team_id]))
    Invitation.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert client.post(link, PASSWORDS).status_code == 404


def test_a_link_cannot_take_over_an_account(web, client, project, outsider):
    link = invite(web, reverse("team", args=[project.team_id]), outsider.email)
    assert client.post(link, PASSWORDS).url.startswith("/accounts/login/")
    assert not User.objects.get(pk=outsider.pk).check_password(PASSWORDS["password1"])


def test_sharing_one_project_and_taking_it_back(web, client, project, tag, outsider, work):
    work()
    link = invite(web, reverse("project_sharing", args=[project.pk]), outsider.email, "viewer")
    client.force_login(outsider)
    client.post(link)
    sheet = reverse("sheet", args=[tag.pk, "en"])
    assert client.get(sheet).status_code == 200
    assert not project.team.memberships.filter(user=outsider).exists()
    web.post(reverse("project_unshare", args=[project.pk, project.shares.get().pk]))
    assert client.get(sheet).status_code == 404


def test_a_team_keeps_an_owner(web, project, owner, outsider):
    team = project.team
    own = reverse("team_member", args=[team.pk, owner.memberships.get().pk])
    for url, data in (
        (own, {"role": "viewer"}),
        (own, {"remove": "1"}),
        (reverse("team_leave", args=[team.pk]), {}),
    ):
        assert "must keep an owner" in web.post(url, data, follow=True).text
    team.memberships.create(user=outsider, role="owner")
    invite(web, reverse("team", args=[team.pk]))
    web.post(reverse("team_leave", args=[team.pk]))
    assert web.get(project.get_absolute_url()).status_code == 404
    assert not Invitation.objects.exists()


def test_with_a_mail_server_links_are_mailed(web, client, project, settings):
    settings.SENDS_MAIL = True
    page = web.post(
        reverse("team", args=[project.team_id]),
        {"email": "new@example.com", "role": "viewer"},
        follow=True,
    )
    assert link_in(mail.outbox[0].body) not in page.text
    client.post(reverse("account_reset_password"), {"email": "owner@example.com"})
    client.post(client.get(link_in(mail.outbox[1].body)).url, PASSWORDS)
    assert User.objects.get().check_password(PASSWORDS["password1"])


def test_the_mail_server_comes_from_its_address(monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://a%40example.com:p%2Fw@mail.example.com")
    found = mail_settings()
    assert [found[f"EMAIL_{key}"] for key in ("PORT", "HOST_PASSWORD", "USE_TLS")] == [
        587,
        "p/w",
        True,
    ]


def test_without_one_an_administrator_copies_a_reset_link(web, client, outsider):
    assert "administrator" in client.get(reverse("account_reset_password")).text
    link = link_in(
        web.post(reverse("user_change", args=[outsider.pk]), {"action": "reset"}, follow=True).text
    )
    client.post(client.get(link).url, PASSWORDS)
    assert User.objects.get(pk=outsider.pk).check_password(PASSWORDS["password1"])


@pytest.mark.parametrize(("is_open", "accounts"), [(False, 1), (True, 2)])
def test_open_sign_up_is_a_setting(client, owner, settings, is_open, accounts):
    settings.OPEN_SIGNUP = is_open
    client.post(reverse("account_signup"), PASSWORDS | {"email": "new@example.com"})
    assert User.objects.count() == accounts


def test_log_in_is_rate_limited(client, owner):
    for _ in range(5):
        client.post(reverse("account_login"), LOGIN | {"password": "wrong"})
    assert "Too many failed" in client.post(reverse("account_login"), LOGIN).text


def test_two_factor_codes(client, owner):
    client.post(reverse("account_login"), LOGIN)
    client.post(reverse("account_reauthenticate"), LOGIN)
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret

    def code(ahead):
        return totp.format_hotp_value(
            totp.hotp_value(secret, int(timezone.now().timestamp()) // 30 + ahead)
        )

    client.post(reverse("mfa_activate_totp"), {"code": code(0)})
    client.logout()
    assert client.post(reverse("account_login"), LOGIN).url == reverse("mfa_authenticate")
    assert client.get("/").status_code == 302
    client.post(reverse("mfa_authenticate"), {"code": code(1)})
    assert client.get("/").status_code == 200


@pytest.mark.parametrize(
    ("held", "offered", "ends_as"),
    [
        ("viewer", "engineer", "engineer"),
        ("engineer", "owner", "owner"),
        ("engineer", "viewer", "engineer"),
        ("owner", "engineer", "owner"),
    ],
)
def test_an_invitation_raises_a_member_and_never_lowers_one(
    web, client, project, outsider, held, offered, ends_as
):
    project.team.memberships.create(user=outsider, role=held)
    client.force_login(outsider)
    client.post(invite(web, reverse("team", args=[project.team_id]), outsider.email, offered))
    assert project.team.memberships.get(user=outsider).role == ends_as


@pytest.mark.parametrize(("held", "offered"), [("viewer", "engineer"), ("engineer", "viewer")])
def test_and_so_with_a_guest(web, client, project, outsider, held, offered):
    project.shares.create(user=outsider, role=held)
    client.force_login(outsider)
    client.post(invite(web, reverse("project_sharing", args=[project.pk]), outsider.email, offered))
    assert project.shares.get().role == "engineer"


def test_an_earlier_invitation_does_not_undo_a_demotion(web, client, project, outsider):
    member = project.team.memberships.create(user=outsider, role="engineer")
    link = invite(web, reverse("team", args=[project.team_id]), outsider.email)
    web.post(reverse("team_member", args=[project.team_id, member.pk]), {"role": "viewer"})
    client.force_login(outsider)
    assert client.post(link).status_code == 404


def test_the_chosen_team_is_remembered_over_a_log_out(web, client, project, owner, outsider):
    last_joined = outsider.teams.get()
    last_joined.memberships.create(user=owner, role="engineer")
    for team in (last_joined, project.team):
        web.post(reverse("team_choose", args=[team.pk]))
        web.post(reverse("account_logout"))
        web.post(reverse("account_login"), LOGIN)
        assert web.get(reverse("project_new")).context["project"].team == team
