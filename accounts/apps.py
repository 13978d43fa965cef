from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from accounts.access import recall_team  # noqa: PLC0415 - it needs the models

        user_logged_in.connect(recall_team)
