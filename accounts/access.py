from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from accounts.models import User


def asker(request: HttpRequest) -> User:
    """The logged-in user behind a request."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user
