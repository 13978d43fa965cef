"""The proposals that were taken on the tag page, as its hidden field `taken` says."""

import json
from collections.abc import Mapping

from django.http import HttpRequest

from datasheets.fields.registry import SECTION_FIELDS
from datasheets.models import Tag
from sizing.completion.origins import BY_RULE, OF_A_BUILT_IN_VALVE, LineOrigin


def _posted(request: HttpRequest) -> Mapping[str, object]:
    try:
        taken = json.loads(request.POST.get("taken", "{}"))
    except (ValueError, RecursionError):
        return {}
    return taken if isinstance(taken, dict) else {}


def claim_taken_lines(request: HttpRequest, tag: Tag) -> None:
    """Each is [origin, text], and holds while the line still has that text.

    The origin "typed" takes an indicative line as required. For the valve, the text is its id.
    """
    taken, texts = _posted(request), tag.texts()
    for key in SECTION_FIELDS:
        for origin in (*BY_RULE, LineOrigin.TYPED):
            if key in texts and taken.get(key) == [origin, texts[key]]:
                tag.claimed_origins[key] = origin.value
    if taken.get("valve") == [LineOrigin.TYPED, str(tag.valve_id)]:
        tag.claimed_origins.update(dict.fromkeys(OF_A_BUILT_IN_VALVE, LineOrigin.TYPED.value))
