"""The one place that writes a tag, whichever door the data came in by."""

import re
from collections.abc import Sequence
from itertools import count

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from datasheets import jobs
from datasheets.freshness import Edition, digest
from datasheets.models import OperatingPoint, Tag
from datasheets.models.tag import Point, validate_sheet


def sort_key(name: str) -> str:
    """FV-2 comes before FV-10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name.casefold())


def locked(tag_id: int) -> Tag:
    """Inside a transaction: the stored tag, held against other saves."""
    # Locked apart from its joins, which PostgreSQL would not read again after waiting.
    Tag.objects.select_for_update().values("pk").get(pk=tag_id)
    return Tag.objects.select_related("project", "valve__type", "updated_by").get(pk=tag_id)


@transaction.atomic
def save_tag(tag: Tag, points: Sequence[Point], user: User) -> None:
    """Store the tag with these operating points, and queue its sizing and its sheet."""
    validate_sheet(tag.sheet)
    input_hash = digest(tag.values(), tag.valve_id, tag.row_units, tag.circuit, points)
    if not tag.pk or input_hash != locked(tag.pk).input_hash:
        tag.input_hash, tag.updated, tag.updated_by = input_hash, timezone.now(), user
        tag.sort_key = sort_key(tag.tag)
        searched = (tag.tag, tag.service, tag.fluid, tag.valve or "", tag.sheet.get("line", ""))
        tag.search_text = " ".join(map(str, searched)).casefold()
        tag.save()
        tag.points.all().delete()
        OperatingPoint.objects.bulk_create(
            OperatingPoint(tag=tag, position=position, **point)
            for position, point in enumerate(points)
        )
    jobs.request_sheets([tag], Edition(tag.project.language), retry=True)


@transaction.atomic
def copy_tag(original: Tag, user: User) -> Tag:
    copy = Tag.objects.get(pk=original.pk)
    points = copy.stored_points()
    taken = set(original.project.tags.values_list("tag", flat=True))
    names = (f"{original.tag[:52]} ({number})" for number in count(2))
    copy.pk, copy._state.adding = None, True
    copy.tag = next(name for name in names if name not in taken)
    copy.sheet.pop("serial", None)  # no two valves share one
    save_tag(copy, points, user)
    return copy
