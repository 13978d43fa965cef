"""Keeps a user's file until its import is confirmed."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker
from catalog.models import Upload


def keep(request: HttpRequest, name: str, content: bytes) -> Upload:
    return Upload.objects.create(user=asker(request), name=name, content=content)


def upload_for(request: HttpRequest, pk: int) -> Upload:
    return get_object_or_404(Upload, user=asker(request), pk=pk)
