"""The API, through Django's test client."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from accounts.credentials import tokens
from tests.support.cases import DATA

LIST = (DATA / "valve-list.csv").read_text()


class Api:
    def __init__(self, user):
        self.client = Client(
            headers={"Authorization": f"Bearer {tokens.issue(user)}"}, enforce_csrf_checks=True
        )

    def __call__(self, method, path, body=None):
        path = path if path.startswith("/") else f"/api/v1/{path}"
        if isinstance(body, bytes | str):
            content = body.encode() if isinstance(body, str) else body
            return self.client.post(path, {"file": SimpleUploadedFile("list", content)})
        return getattr(self.client, method)(
            path, *([] if body is None else [body, "application/json"])
        )


def counts(answer):
    return answer["created"], answer["updated"], answer["unchanged"]
