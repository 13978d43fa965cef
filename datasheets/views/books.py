"""A project's books: asking for one, its progress, and its download."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import asker
from accounts.models import User
from accounts.once import once
from accounts.permissions import Right
from common.http import attachment
from common.languages import LANGUAGE_CHOICES, LANGUAGES
from datasheets.access import book_for, book_to_cancel, may_cancel, project_for
from datasheets.forms.actions import BookForm
from datasheets.jobs import queue
from datasheets.models import Heartbeat, Job, Project
from datasheets.publishing import books
from datasheets.sheet.inputs import Edition
from datasheets.views.bulk import ticked


class BookRow(NamedTuple):
    book: Job
    done: int  # sheets that are ready
    total: int
    reason: str
    may_cancel: bool


def _row(book: Job, project: Project, user: User) -> BookRow:
    done, total = books.progress(book)
    reason = _(book.reason) if book.reason else ""
    return BookRow(book, done, total, reason, may_cancel(user, project, book))


def _request_book(project: Project, tag_ids: list[int], asked: dict[str, Any], user: User) -> None:
    """Of the ticked tags, or of all if none is ticked."""
    language = asked["lang"] if asked["lang"] in LANGUAGES else project.language
    books.request_book(
        project,
        Edition(language, asked["record"]),
        tag_ids or None,
        asked_by=user,
        as_issued=asked["which"] == "issued",
        as_zip=asked["form"] == "zip",
    )


@never_cache
@once
def book_list(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk, Right.VIEW)
    chosen = list(ticked(request, project))
    asked = BookForm.read(request.POST)
    if asked["make"]:
        try:
            _request_book(project, chosen, asked, asker(request))
        except books.BookError as error:
            messages.error(request, str(error))
        return redirect("project_books", pk)
    made = project.jobs.filter(kind=Job.Kind.BOOK).defer("output").reverse()
    context = {
        "project": project,
        "chosen": chosen,
        "languages": LANGUAGE_CHOICES,
        "books": [_row(book, project, asker(request)) for book in made],
        "pending": any(book.state in queue.PENDING for book in made),
        "worker_up": Heartbeat.any_fresh(),
    }
    return render(request, "datasheets/books.html", context)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    book = book_to_cancel(request, pk)
    books.cancel(book)
    return redirect("project_books", book.project_id)


@require_safe
@never_cache
def download(request: HttpRequest, pk: int) -> HttpResponse:
    book = book_for(request, pk)
    if book.state != Job.State.DONE:
        raise Http404
    return attachment(bytes(book.output), books.file_name(book))
