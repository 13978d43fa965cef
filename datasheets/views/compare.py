"""Two versions of a tag's sheet, side by side."""

from collections.abc import Collection
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.forms import as_id
from datasheets.access import tag_for
from datasheets.fields import lines
from datasheets.models import Tag, TagResults
from datasheets.sheet.data import Sheet
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.frozen import thaw
from datasheets.sheet.inputs import DraftInput
from datasheets.sheet.line_texts import canonical, changed_lines, line_labels, printed
from datasheets.tags.results import as_it_stands

DRAFT = "draft"  # stands for the draft among the revisions' numbers


def _version(tag: Tag, sized: TagResults, asked: str) -> Sheet:
    """The draft, or the revision of that number."""
    if asked == DRAFT:
        return draft_of(DraftInput.of(tag), sized)
    return thaw(get_object_or_404(tag.revisions, number=as_id(asked)).sheet)


def _usual_pair(tag: Tag, names: list[str]) -> tuple[str, str]:
    """The two latest versions, or the only one twice."""
    if tag.state == Tag.State.ISSUED:
        names = names[:-1]  # its draft is the same as its last revision
    latest = names[-2:]
    return latest[0], latest[-1]


def _compared_rows(left: Sheet, right: Sheet, changed: Collection[str]) -> list[dict[str, Any]]:
    left_texts = printed(left)
    right_texts = printed(right)
    return [
        {
            "pos": lines.NUMBERS.get(name, ""),
            "label": label,
            "changed": name in changed,
            "texts": (left_texts.get(name, ""), right_texts.get(name, "")),
        }
        for name, label in line_labels().items()
        if name in left_texts or name in right_texts
    ]


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    """Two versions of the sheet, line by line."""
    tag = tag_for(request, pk)
    sized = as_it_stands(tag)
    revisions = tag.revisions.values_list("number", "label")
    versions = [(str(number), label) for number, label in revisions]
    versions.append((DRAFT, _("Draft")))
    older, newer = _usual_pair(tag, [name for name, _label in versions])
    left_name = request.GET.get("a", older)
    right_name = request.GET.get("b", newer)
    left = _version(tag, sized, left_name)
    right = _version(tag, sized, right_name)
    changed = changed_lines(canonical(left), canonical(right))
    context = {
        "tag": tag,
        "project": tag.project,
        "versions": versions,
        "asked": [("a", left_name), ("b", right_name)],
        "rows": _compared_rows(left, right, changed),
        "changed": len(changed),
    }
    return render(request, "datasheets/tag/compare.html", context)
