"""`valvesite adduser`: creates an account from the command line."""

from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command
from django.core.validators import validate_email

from accounts.credentials.links import password_path, site_address
from accounts.models import User


class Command(BaseCommand):
    help = "Create an account, and print a link to set its password."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        email = email.strip().lower()
        try:
            validate_email(email)
        except ValidationError as error:
            raise CommandError(f"“{email}” is not an email address.") from error
        call_command("migrate", interactive=False, verbosity=0)
        user = User.objects.filter(email=email).first()
        if user:
            self.stderr.write("That account exists. This link sets a new password for it:")
        else:
            user = User.objects.create_user(email)
        self.stdout.write(site_address() + password_path(user))
