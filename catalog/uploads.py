"""Takes a user's file, and keeps it until its import is confirmed."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from accounts.access import asker
from catalog.models import Upload
from catalog.tables.errors import UnreadableFileError
from catalog.tables.text import check_size


def posted_file(request: HttpRequest) -> tuple[str, bytes]:
    """The uploaded `file`, or else the `pasted` cells."""
    if file := request.FILES.get("file"):
        check_size(file.size or 0)
        return (file.name or "")[:200], file.read()
    if pasted := request.POST.get("pasted", "").strip("\r\n"):
        return _("pasted cells"), pasted.encode()
    raise UnreadableFileError(_("Choose a file first."))


def keep(request: HttpRequest, name: str, content: bytes) -> Upload:
    return Upload.objects.create(user=asker(request), name=name, content=content)


def upload_for(request: HttpRequest, pk: int) -> Upload:
    return get_object_or_404(Upload, user=asker(request), pk=pk)
