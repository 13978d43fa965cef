"""Makes a form that is sent twice, as by a double click, do its work once.

    @require_POST
    @once
    def copy(request, pk):
        ...
        return redirect(the_copy)

The template has `{% load once %}`, and `{% once_token %}` inside its `<form>`.

The view runs in a transaction. If it answers with a redirect, the same post is from then on given
that redirect, and the view is not run. Any other answer, such as a refused form, is not remembered.
A post without the token, or with the same token and other values, is a new one.
"""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Concatenate, ParamSpec

from django.core.cache import cache
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect

TOKEN = "once"  # noqa: S105 (the hidden field's name)
REMEMBERED_SECONDS = 600

_Arguments = ParamSpec("_Arguments")
_View = Callable[Concatenate[HttpRequest, _Arguments], HttpResponse]
_waiting: ContextVar[list[Callable[[], None]] | None] = ContextVar("waiting", default=None)


def once(view: _View[_Arguments]) -> _View[_Arguments]:
    """Goes outside `transaction.atomic`, if the view has that too."""

    @wraps(view)
    def guarded(
        request: HttpRequest, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> HttpResponse:
        if not request.POST.get(TOKEN):
            return view(request, *args, **kwargs)
        key = _key(request)
        with _later_work(), transaction.atomic():
            # The cache is a table, so adding a key waits for a transaction that has added it.
            is_first = cache.add(key, "", REMEMBERED_SECONDS)
            if not is_first and (address := cache.get(key)):
                return HttpResponseRedirect(address)
            response = view(request, *args, **kwargs)
            if isinstance(response, HttpResponseRedirect):
                cache.set(key, response.url, REMEMBERED_SECONDS)
            else:
                cache.delete(key)
            return response

    return guarded


def afterwards(work: Callable[[], None]) -> None:
    """Does slow work, such as mailing, when the view's transaction no longer holds up others."""
    waiting = _waiting.get()
    if waiting is None:
        work()
    else:
        waiting.append(work)


@contextmanager
def _later_work() -> Iterator[None]:
    waiting: list[Callable[[], None]] = []
    before = _waiting.set(waiting)
    try:
        yield
    finally:
        _waiting.reset(before)
    for work in waiting:
        work()


def _key(request: HttpRequest) -> str:
    """Of who sent what, and where to."""
    fields = sorted(pair for pair in request.POST.lists() if pair[0] != "csrfmiddlewaretoken")
    digest = hashlib.sha256(json.dumps([request.user.pk, request.get_full_path(), fields]).encode())
    for name in sorted(request.FILES):
        for file in request.FILES.getlist(name):
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return f"once/{digest.hexdigest()}"
