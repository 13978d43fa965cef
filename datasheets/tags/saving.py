"""The one place that writes a tag, whichever door the data came in by."""

import re
from collections.abc import Iterable, Sequence
from itertools import count

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from common.cache_keys import digest
from datasheets.jobs import queue
from datasheets.models import Event, OperatingPoint, Tag
from datasheets.models.tag import Point, validate_sheet
from datasheets.sheet.cache_keys import Edition
from datasheets.tags import history

Source = Event.Source
BATCH = 500


def sort_key(name: str) -> str:
    """FV-2 comes before FV-10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name.casefold())


def all_stored(tag_ids: Sequence[int], *, lock: bool = False) -> dict[int, Tag]:
    """With `lock`, inside a transaction, they are held against other saves."""
    found: dict[int, Tag] = {}
    ordered = sorted(tag_ids)  # one order for everyone, so that no two wait for each other
    for start in range(0, len(ordered), BATCH):
        tags = Tag.everything.filter(pk__in=ordered[start : start + BATCH]).order_by("pk")
        if lock:
            # Locked apart from the joins, which PostgreSQL would not read again after waiting.
            # A lock on the key too would hold up a new job's foreign key check, and deadlock.
            list(tags.select_for_update(no_key=True).values("pk"))
        joined = tags.select_related("valve__type", "updated_by").prefetch_related(
            "project", "points"
        )
        found |= {tag.pk: tag for tag in joined}
    return found


def all_locked(tag_ids: Sequence[int]) -> dict[int, Tag]:
    return all_stored(tag_ids, lock=True)


def locked(tag_id: int) -> Tag:
    try:
        return all_locked([tag_id])[tag_id]
    except KeyError:
        raise Tag.DoesNotExist from None


def _stamp(tag: Tag, points: Sequence[Point], user: User) -> None:
    tag.input_hash = digest(tag.values(), tag.valve_id, tag.row_units, tag.circuit, points)
    tag.updated, tag.updated_by, tag.sort_key = timezone.now(), user, sort_key(tag.tag)
    searched = (tag.tag, tag.service, tag.fluid, tag.valve or "", tag.sheet.get("line", ""))
    tag.search_text = " ".join(map(str, searched)).casefold()


@transaction.atomic
def save_tags(edits: Iterable[tuple[Tag, Sequence[Point]]], user: User, door: str) -> list[Tag]:
    """Store each tag with its operating points and its history. Returns those that changed."""
    edits = list(edits)
    stored = all_locked([tag.pk for tag, _points in edits if tag.pk])
    changed, events = [], []
    for tag, points in edits:
        validate_sheet(tag.sheet)
        old = stored.get(tag.pk)
        before = history.snapshot_of(old, old.stored_points()) if old else None
        after = history.snapshot_of(tag, points)
        changes = history.differences(before, after)
        if old:
            tag.take_standing_of(old)
        if old and not changes and not old.prints_differently_in(tag.row_units):
            Tag.everything.filter(pk=tag.pk).update(row_units=tag.row_units)
            continue
        _stamp(tag, points, user)
        kind = Event.Kind.EDITED if old else Event.Kind.CREATED
        events.append(
            Event(
                tag=tag,
                kind=kind,
                door=door,
                who=history.signature(user),
                changes=changes,
                snapshot=after,
            )
        )
        if tag.state in (Tag.State.CHECKED, Tag.State.APPROVED):
            events.append(Event(tag=tag, kind=Event.Kind.WITHDRAWN))
        tag.back_to_draft()
        if old:
            tag.save()
            OperatingPoint.objects.filter(tag=tag).delete()
        changed.append((tag, points))
    Tag.objects.bulk_create([tag for tag, _points in changed if not tag.pk], BATCH)
    rows = (
        OperatingPoint(tag=tag, position=n, **point)
        for tag, points in changed
        for n, point in enumerate(points)
    )
    OperatingPoint.objects.bulk_create(rows, BATCH)
    Event.objects.bulk_create(events, BATCH)
    for tag, _points in changed:
        getattr(tag, "_prefetched_objects_cache", {}).pop("points", None)
    return [tag for tag, _points in changed]


@transaction.atomic
def save_tag(tag: Tag, points: Sequence[Point], user: User, door: str = Source.PAGE) -> None:
    """The same for one tag, and queue its sizing and its sheet."""
    save_tags([(tag, points)], user, door)
    queue.request_sheets([tag], Edition(tag.project.language), retry=True)


def unsaved_copy(original: Tag) -> Tag:
    """The same data, with no history, signatures or revisions."""
    copy = Tag(project=original.project, valve=original.valve)
    for name in Tag.DATA_FIELDS:
        setattr(copy, name, getattr(original, name))
    copy.sheet = {key: text for key, text in original.sheet.items() if key != "serial"}
    return copy


def free_name(tag: Tag) -> str:
    taken = set(tag.project.tags.values_list("tag", flat=True))
    names = (f"{tag.tag[:52]} ({number})" for number in count(2))
    return next(name for name in names if name not in taken) if tag.tag in taken else tag.tag


@transaction.atomic
def copy_tag(original: Tag, user: User) -> Tag:
    copy = unsaved_copy(original)
    copy.tag = free_name(copy)
    save_tag(copy, original.stored_points(), user, Source.COPY)
    return copy


@transaction.atomic
def bin_tag(tag: Tag, user: User) -> None:
    if Tag.objects.filter(pk=tag.pk).update(deleted=timezone.now()):
        history.note(tag, Event.Kind.BINNED, user)


@transaction.atomic
def recover_tag(binned: Tag, user: User) -> Tag:
    """Under a new name, if another tag has taken its own."""
    tag = locked(binned.pk)
    if tag.deleted:
        tag.tag = free_name(tag)
        save_tags([(tag, tag.stored_points())], user, Source.RESTORE)
        Tag.everything.filter(pk=tag.pk).update(deleted=None)
        history.note(tag, Event.Kind.RECOVERED, user)
    return tag
