"""Files in requests and in responses."""

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.text import check_size
from common.files.writing import Table, as_csv, as_workbook, safe_name

_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "zip": "application/zip",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def posted_file(request: HttpRequest) -> tuple[str, bytes]:
    """The uploaded `file`, or else the `pasted` cells."""
    if file := request.FILES.get("file"):
        check_size(file.size or 0)
        return (file.name or "")[:200], file.read()
    if pasted := request.POST.get("pasted", "").strip("\r\n"):
        return _("pasted cells"), pasted.encode()
    raise UnreadableFileError(_("Choose a file first."))


def attachment(content: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, safe_name(name)) or ""
    content_type = _TYPES[name.rpartition(".")[2]]
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def table_download(table: Table, name: str, kind: str) -> HttpResponse:
    content = as_csv(table) if kind == "csv" else as_workbook({"Valves": table})
    return attachment(content, f"{name}.{'csv' if kind == 'csv' else 'xlsx'}")
