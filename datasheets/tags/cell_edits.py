"""Saves the cells that were edited in a project's grid, all or none."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from datasheets.models import Change, ChangeSet, Event, Project, Tag
from datasheets.models.change_set import LineState
from datasheets.tags import change_sets
from datasheets.tags.locking import all_locked
from datasheets.tags.three_way import Merge
from datasheets.tags.versions import Version


class CellEdit(NamedTuple):
    tag_id: int
    key: str
    was: str  # when the page was made
    text: str


class Refusal(NamedTuple):
    edit: CellEdit
    why: str
    stored: str | None = None  # what someone else has saved in that cell


class RefusedCellsError(Exception):
    def __init__(self, refusals: list[Refusal]) -> None:
        super().__init__(refusals)
        self.refusals = refusals


def _merged(tag: Tag, edits: list[CellEdit], refusals: list[Refusal]) -> dict[str, LineState]:
    """As the tag page merges its form with what is stored."""
    theirs = Version.of(tag, tag.stored_points(), tag.row_units)

    def with_texts(texts: dict[str, str]) -> Version:
        return replace(
            theirs, texts={k: text for k, text in (theirs.texts | texts).items() if text}
        )

    base = with_texts({edit.key: edit.was for edit in edits})
    merge = Merge(tag, base, with_texts({edit.key: edit.text for edit in edits}), theirs)
    for clash in merge.clashes:
        for edit in (each for each in edits if each.key in clash.keys or not clash.keys):
            stored = theirs.texts.get(edit.key, "")
            why = _("Meanwhile this was saved as “%(value)s”.") % {"value": stored}
            refusals.append(Refusal(edit, clash.advice or why, stored))
    texts = {edit.key: merge.result.texts.get(edit.key, "") for edit in edits}
    return {
        key: LineState(text) for key, text in texts.items() if text != theirs.texts.get(key, "")
    }


@transaction.atomic
def save_cells(project: Project, edits: Iterable[CellEdit], user: User) -> list[Tag]:
    """As one change set. Gives the tags that changed, or raises `RefusedCellsError`."""
    by_tag: dict[int, list[CellEdit]] = {}
    for edit in edits:
        by_tag.setdefault(edit.tag_id, []).append(edit)
    tags = all_locked(list(by_tag.keys() & set(project.tags.values_list("pk", flat=True))))
    refusals: list[Refusal] = []
    changes = []
    for tag_id, own in by_tag.items():
        if tag_id not in tags or tags[tag_id].deleted:
            refusals += (Refusal(edit, _("This project has no such tag.")) for edit in own)
        elif lines := change_sets.lines_changing(
            tags[tag_id], _merged(tags[tag_id], own, refusals)
        ):
            changes.append(Change(tag_id=tag_id, lines=lines))
    if refusals:
        raise RefusedCellsError(refusals)
    if not changes:
        return []
    change_set = ChangeSet.objects.create(
        project=project, source=Event.Source.GRID, asked_by=user, is_planned=True
    )
    for change in changes:
        change.change_set = change_set
    return change_sets.apply(change_set, Change.objects.bulk_create(changes), tags, user)
