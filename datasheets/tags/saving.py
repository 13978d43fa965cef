"""The one place that writes a tag, whatever the source of the change."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from common.cache_keys import digest
from datasheets.jobs.requests import request_sheets
from datasheets.models import Event, OperatingPoint, Project, Tag, TagResults
from datasheets.models.identity import IdentifiedPoint
from datasheets.models.tag import Point, validate_sheet
from datasheets.sheet.inputs import Edition, TagInput
from datasheets.tags import history
from datasheets.tags.acceptances import drop_lapsed
from datasheets.tags.locking import BATCH, all_locked, locked
from datasheets.tags.merging import ORIGIN
from datasheets.tags.origins import origins_after
from datasheets.tags.privacy import refuse_private
from datasheets.tags.versions import identified
from sizing.completion.origins import OF_A_BUILT_IN_VALVE

Source = Event.Source
Edit = tuple[Tag, Sequence[Point]]
_IdentifiedEdit = tuple[Tag, Sequence[IdentifiedPoint]]


def sort_key(name: str) -> str:
    """FV-2 comes before FV-10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name.casefold())


def _stamp(tag: Tag, points: Sequence[Point], user: User) -> None:
    """Sets what is derived at every save."""
    inputs = (tag.values(), tag.origins, tag.valve_id, tag.row_units, tag.circuit, points)
    tag.input_hash = digest(*inputs)
    tag.updated = timezone.now()
    tag.updated_by = user
    tag.sort_key = sort_key(tag.tag)
    searched = (tag.tag, tag.service, tag.fluid, tag.valve or "", tag.sheet.get("line", ""))
    tag.search_text = " ".join(map(str, searched)).casefold()


def _settle_origins(
    tag: Tag, points: Sequence[Point], stored: Tag | None, changes: list[list[str]], source: str
) -> list[list[str]]:
    """Gives the tag its origins. Returns the history's rows for lines that have only a new one."""
    before = stored.origins if stored else {}
    keys = {name.partition("/")[0] for name, _old, _new in changes}
    tag.origins = origins_after(tag, points, before, keys, is_from_a_list=source == Source.IMPORT)
    tag.claimed_origins.clear()
    if stored is None or "valve" in keys:
        keys.update(OF_A_BUILT_IN_VALVE)
    return [
        [f"{ORIGIN}/{key}", before.get(key, ""), tag.origins.get(key, "")]
        for key in before | tag.origins
        if key not in keys and before.get(key) != tag.origins.get(key)
    ]


def _withdraw_for_edit(tag: Tag) -> list[Event]:
    """Makes an edited tag a draft. Returns what its history should say of that."""
    was_signed = tag.state in (Tag.State.CHECKED, Tag.State.APPROVED)
    tag.clear_signatures()
    return [Event(tag=tag, kind=Event.Kind.WITHDRAWN)] if was_signed else []


def _lapse_for_edit(tag: Tag, points: Sequence[Point]) -> list[Event]:
    """At once, and not by a worker: an edit that is undone before it comes must still count."""
    if not tag.acceptances:
        return []
    given = TagInput.of(tag, points)
    return drop_lapsed(tag, given.specification(given.results()))


def _write(edits: Sequence[_IdentifiedEdit]) -> None:
    for start in range(0, len(edits), BATCH):
        # So that the valve index counts these as waiting, and not by their former findings.
        stored = [tag.pk for tag, _points in edits[start : start + BATCH] if tag.pk]
        TagResults.objects.filter(tag__in=stored).delete()
    for tag, _points in edits:
        if tag.pk:
            tag.save()
            OperatingPoint.objects.filter(tag=tag).delete()
        getattr(tag, "_prefetched_objects_cache", {}).pop("points", None)
    Tag.objects.bulk_create([tag for tag, _points in edits if not tag.pk], BATCH)
    rows = (
        OperatingPoint.holding(point, tag, position)
        for tag, points in edits
        for position, point in enumerate(points)
    )
    OperatingPoint.objects.bulk_create(rows, BATCH)


@transaction.atomic
def save_tags(edits: Iterable[Edit], user: User, source: str) -> list[Tag]:
    """Stores each tag with its operating points and its history. Returns those that changed.

    A point that brings no identity is taken for the stored one of its name.
    """
    edits = list(edits)
    refuse_private((tag for tag, _points in edits), user)
    all_before = all_locked([tag.pk for tag, _points in edits if tag.pk])
    changed: list[_IdentifiedEdit] = []
    events: list[Event] = []
    for tag, given in edits:
        validate_sheet(tag.sheet)
        stored = all_before.get(tag.pk)
        known = stored.stored_points() if stored else []
        points = identified(given, known)
        before = history.snapshot_of(stored, known) if stored else None
        after = history.snapshot_of(tag, points)
        changes = history.differences(before, after)
        changes += _settle_origins(tag, points, stored, changes, source)
        after["origins"] = tag.origins
        if stored:
            tag.take_standing_of(stored)
        if stored and not changes:
            Tag.everything.filter(pk=tag.pk).update(row_units=tag.row_units)
            continue
        _stamp(tag, points, user)
        event = Event(
            tag=tag,
            kind=Event.Kind.EDITED if stored else Event.Kind.CREATED,
            door=source,
            who=history.who(user),
            changes=changes,
            snapshot=after,
        )
        events += [event, *_withdraw_for_edit(tag), *_lapse_for_edit(tag, points)]
        changed.append((tag, points))
    _write(changed)
    Event.objects.bulk_create(events, BATCH)
    return [tag for tag, _points in changed]


@transaction.atomic
def save_tag(tag: Tag, points: Sequence[Point], user: User, source: str = Source.PAGE) -> None:
    """Stores one tag, and queues its sizing and its sheet."""
    save_tags([(tag, points)], user, source)
    request_sheets([tag], Edition(tag.project.language), retry=True)


def adopt_row_units(stored: Tag, shown: Mapping[str, str]) -> None:
    """A tag from a file gets the units that its page shows, so that choosing another is an edit."""
    if shown.keys() - stored.row_units.keys():
        Tag.everything.filter(pk=stored.pk).update(row_units={**shown, **stored.row_units})


def unsaved_copy(original: Tag) -> Tag:
    """The same data, with no serial number, history, acceptances, signatures or revisions."""
    copy = Tag(
        project=original.project,
        valve=original.valve,
        curve=original.curve,
        circuit=original.circuit,
        row_units=original.row_units,
    )
    copy.set_texts(original.texts() | {"serial": ""})
    copy.claimed_origins.update(original.origins)
    return copy


def free_name(tag: Tag) -> str:
    """Its own name, or that with a number if the project has one such already."""
    taken = set(tag.project.tags.values_list("tag", flat=True))
    if tag.tag not in taken:
        return tag.tag
    names = (f"{tag.tag[:52]} ({number})" for number in count(2))
    return next(name for name in names if name not in taken)


@transaction.atomic
def copy_tag(original: Tag, user: User) -> Tag:
    # Two copies that are made at once must not choose one name.
    Project.objects.select_for_update(no_key=True).values("pk").get(pk=original.project_id)
    copy = unsaved_copy(original)
    copy.tag = free_name(copy)
    save_tag(copy, original.stored_points(), user, Source.COPY)
    return copy


@transaction.atomic
def bin_tag(tag: Tag, user: User) -> None:
    if Tag.objects.filter(pk=tag.pk).update(deleted=timezone.now()):
        history.note(tag, Event.Kind.BINNED, user)


@transaction.atomic
def recover_tag(binned: Tag, user: User, name: str = "") -> Tag:
    """Under `name`, if one is given, which is an edit. Raises `IntegrityError` if it is taken."""
    tag = locked(binned.pk)
    if tag.deleted:
        if name and name != tag.tag:
            tag.tag = name
            save_tag(tag, tag.stored_points(), user, Source.RESTORE)
        Tag.everything.filter(pk=tag.pk).update(deleted=None)
        history.note(tag, Event.Kind.RECOVERED, user)
    return tag
