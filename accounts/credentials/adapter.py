"""Our changes to allauth: its password mail, and no messages about logging in and out."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts import mail
from accounts.credentials.links import absolute, password_path
from accounts.models import User


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """A failure is only logged: to show it would tell that the address has an account."""
        body = _(
            "Someone asked for a new password for your Valvesite account. If it was not you, ignore"
            " this mail. This link sets one, once, within three days: %(link)s"
        )
        link = absolute(context["request"], password_path(user))
        mail.send(self.format_email_subject(_("Set your password")), body % {"link": link}, email)

    def add_message(
        self,
        request: HttpRequest,
        level: int,
        message_template: str = "",
        *args: object,
        **kwargs: object,
    ) -> None:
        # The page itself shows who is logged in.
        if not message_template.endswith(("logged_in.txt", "logged_out.txt")):
            super().add_message(request, level, message_template, *args, **kwargs)
