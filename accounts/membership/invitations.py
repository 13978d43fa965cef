"""Invitations: links that expire and work once. Only a hash of each is stored."""

import secrets
from collections.abc import Mapping
from datetime import timedelta
from hashlib import sha256

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.dispatch import Signal
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import mail
from accounts.access import asker
from accounts.credentials.links import absolute
from accounts.models import Invitation, Membership, Team, User
from accounts.once import afterwards
from accounts.permissions import outranks

LIFETIME = timedelta(days=7)
accepted = Signal()  # with `invitation` and `user`, for invitations to something other than a team


def hashed(secret: str) -> str:
    """A long random secret needs no salt or slow hash."""
    return sha256(secret.encode()).hexdigest()


def _mail_link(email: str, words: Mapping[str, object]) -> bool:
    """False if it could not be sent."""
    body = _(
        "%(who)s invites you to “%(target)s” on Valvesite. This link works once, for seven "
        "days: %(link)s"
    )
    return mail.send(_("An invitation to Valvesite"), body % words, email)


def invite(
    request: HttpRequest, email: str, role: str, team: Team, project_name: str = ""
) -> Invitation:
    """Mails the link if it can, and else shows it to be copied."""
    secret = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        team=team,
        project_name=project_name,
        email=email.lower(),
        role=role,
        secret_hash=hashed(secret),
        invited_by=asker(request),
        expires=timezone.now() + LIFETIME,
    )
    words = {
        "who": asker(request),
        "target": project_name or team.name,
        "email": email,
        "link": absolute(request, reverse("invitation", args=[secret])),
    }
    afterwards(lambda: _deliver(request, email, words))
    return invitation


def _deliver(request: HttpRequest, email: str, words: Mapping[str, object]) -> None:
    if settings.SENDS_MAIL and _mail_link(email, words):
        messages.success(request, _("The invitation was sent to %(email)s.") % words)
        return
    if settings.SENDS_MAIL:
        messages.warning(request, _("The invitation could not be mailed. The site's log says why."))
    text = _(
        "Send this link to %(email)s. It works once, for seven days, and is not shown again: "
        "%(link)s"
    )
    messages.info(request, text % words, extra_tags="secret")


def open_invitation(secret: str) -> Invitation | None:
    """The invitation of that link, if it can still be accepted."""
    waiting = Invitation.objects.filter(expires__gt=timezone.now(), invited_by__is_active=True)
    return waiting.filter(secret_hash=hashed(secret)).select_related("team").first()


@transaction.atomic
def accept(invitation: Invitation, user: User) -> bool:
    """False if another request used it first. It can raise a role, and never lowers one."""
    if not Invitation.objects.select_for_update().filter(pk=invitation.pk).exists():
        return False
    if invitation.project_name:
        accepted.send(Invitation, invitation=invitation, user=user)
    else:
        member, _is_new = Membership.objects.select_for_update().get_or_create(
            team=invitation.team, user=user, defaults={"role": invitation.role}
        )
        if outranks(invitation.role, member.role):
            Membership.objects.filter(pk=member.pk).update(role=invitation.role)
    invitation.delete()
    return True
