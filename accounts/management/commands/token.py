"""`valvesite token`: prints a new API token."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError, call_command

from accounts.credentials import tokens
from accounts.models import User


class Command(BaseCommand):
    help = "Print a new API token for an account."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        user = User.objects.filter(email=email.strip().lower()).first()
        if user is None:
            raise CommandError(f"There is no account for {email}. Create one with `adduser`.")
        self.stdout.write(tokens.issue(user, "command line"))
