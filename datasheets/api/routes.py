"""Puts the API together: who may call it, how it refuses, and the routes of each subject."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.operation import Operation
from ninja.security import HttpBearer

from accounts.credentials import tokens
from accounts.models import User
from common.files.errors import UnreadableFileError
from datasheets.api import books, projects, sizing, tags
from datasheets.publishing.books import BookError


class Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := tokens.bearer(token):
            request.user = user  # from here on, the pages' own checks apply
        return user


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their methods by it, so it must not follow a view's module."""
        return f"datasheets_api_routes_{operation.view_func.__name__}"


api = Api(title="Valvesite", version="1", auth=Bearer(), urls_namespace="api")
api.add_router("", sizing.router)
api.add_router("", projects.router)
api.add_router("", tags.router)
api.add_router("", books.router)


def _refuse(kind: type[Exception], status: int, text: str = "") -> None:
    """Answers that exception with the status, and with `text` or else its own message."""

    def handler(request: HttpRequest, error: Any) -> HttpResponse:
        return api.create_response(request, {"detail": text or str(error)}, status=status)

    api.add_exception_handler(kind, handler)


_refuse(PermissionDenied, 403, "Your role does not allow this.")
_refuse(IntegrityError, 409, "This project already has a tag of that name.")
_refuse(UnreadableFileError, 422)
_refuse(BookError, 422)
