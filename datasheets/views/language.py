"""Reads a posted form in the language that it was typed in."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import translation

from common.languages import LANGUAGES

View = Callable[..., HttpResponse]


def in_the_forms_language(view: View) -> View:
    """The language settles what 1.500 means, and another tab may have switched it."""

    @wraps(view)
    def wrapper(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if request.POST.get("typed_in") in LANGUAGES:
            translation.activate(request.POST["typed_in"])
        return view(request, **kwargs)

    return wrapper
