"""What the tag page's Save does: merges the form with what is stored, and stores it or asks."""

from typing import Any

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts.access import asker
from datasheets.forms.grid import PointGrid
from datasheets.forms.sheet import SheetForm
from datasheets.forms.tag import TagForm
from datasheets.models import Tag
from datasheets.models.tag import MAX_POINTS, Point
from datasheets.tags.clashes import Clash, with_authors
from datasheets.tags.locking import locked
from datasheets.tags.saving import adopt_row_units, recover_tag, save_tag
from datasheets.tags.set_aside import clear_typed_valve
from datasheets.tags.three_way import Merge
from datasheets.tags.versions import Version, posted_snapshot, snapshot_points
from datasheets.views.taken_lines import claim_taken_lines


def version_shown(tag: Tag) -> Version:
    """The stored tag, with the units that the page's rows have."""
    points = tag.stored_points()
    grid = PointGrid.showing(points, tag.project.preferences, tag.row_units)
    return Version.of(tag, points, grid.row_units())


def _base_of(snapshot: dict[str, Any] | None, tag: Tag) -> Version:
    """What the form was made from. One that does not say is taken to be up to date."""
    if snapshot is None:
        return version_shown(tag)
    if "row_units" not in snapshot:
        grid = PointGrid.showing(snapshot_points(snapshot), tag.project.preferences, {})
        snapshot = snapshot | {"row_units": grid.row_units()}
    return Version.of_snapshot(snapshot, tag.stored_points())


class PostedTag:
    """The page's forms, with what they hold put on `tag`."""

    def __init__(self, request: HttpRequest, tag: Tag) -> None:
        self.request = request
        self.tag = tag
        self.base = _base_of(posted_snapshot(request.POST.get("base", "")), tag)
        self.form = TagForm(tag, request.POST)
        self.sheet_form = SheetForm(tag, request.POST)
        self.grid = PointGrid.posted(request.POST)
        self.points: list[Point] = list(self.grid.points().values())
        self.clashes: list[Clash] = []
        self.refusal = ""  # why it was not saved, unless that is a clash or the bin
        self.form.apply()

    def save(self) -> bool:
        """False if it is refused, or clashes, or the tag is in the bin and is to stay there."""
        if all([self.form.is_valid(), self.sheet_form.is_valid(), self.grid.is_valid()]):
            self.tag.set_texts(self.sheet_form.texts(self.base.texts))
            self.tag.row_units = self.grid.row_units()
            try:
                return self._store()
            except IntegrityError:  # someone took the name since the form checked it
                self.form.add_error("tag", _("This project already has a tag of that name."))
        self.refusal = _("Not saved yet. Correct the marked field and save again.")
        return False

    @transaction.atomic
    def _store(self) -> bool:
        tag = self.tag
        stored = locked(tag.pk) if tag.pk else tag
        tag.deleted = stored.deleted
        if tag.deleted and "restore" not in self.request.POST:
            return False
        tag.circuit = stored.circuit  # this page does not edit these
        tag.curve = stored.curve
        self._settle_the_valve()
        mine = Version.of(tag, self.points, tag.row_units, self.base.points)
        merge = Merge(tag, self.base, mine, version_shown(stored) if tag.pk else self.base)
        if len(merge.result.cases) > MAX_POINTS:
            self.refusal = _(
                "Not saved yet: with those that are stored, it would have %(count)s operating"
                " points, and the most is %(most)s. Remove some and save again."
            ) % {"count": len(merge.result.cases), "most": MAX_POINTS}
            return False
        self.points = list(merge.result.apply(tag))
        if merge.clashes:
            self.base = merge.theirs
            self.clashes = with_authors(stored, merge.clashes)
            return False
        if tag.pk:
            adopt_row_units(stored, merge.theirs.row_units)
        claim_taken_lines(self.request, tag)
        state = stored.get_state_display()
        was_signed = stored.state != Tag.State.DRAFT
        save_tag(tag, self.points, asker(self.request))
        if was_signed and tag.state == Tag.State.DRAFT:  # perhaps signed since the page was opened
            text = _("Its state was “%(state)s”. This change has made it a draft again.")
            messages.info(self.request, text % {"state": state})
        if tag.deleted:
            recover_tag(tag, asker(self.request))
        if merge.has_their_changes:
            messages.info(self.request, _("Saved, together with changes made meanwhile."))
        return True

    def _settle_the_valve(self) -> None:
        """Between a catalogue valve and typed coefficients, if the user has chosen."""
        choice = self.request.POST.get("set_aside")
        if choice == "use":
            self.tag.valve = None
        elif choice == "clear" and self.tag.valve:
            clear_typed_valve(self.tag)
