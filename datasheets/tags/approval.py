"""Draft, checked, approved, issued: who may take each step, and what issuing freezes."""

from dataclasses import replace
from string import ascii_uppercase

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from datasheets.jobs import queue
from datasheets.models import Event, Project, Revision, Tag, TagResults
from datasheets.publishing.drafts import current_results, draft_of
from datasheets.sheet.cache_keys import results_key
from datasheets.sheet.frozen import freeze
from datasheets.sheet.line_texts import canonical
from datasheets.tags import history
from datasheets.tags.saving import locked

State, Checking = Tag.State, Project.Checking
STEPS = ("check", "approve", "issue", "return")
MAX_DESCRIPTION, MAX_COMMENT = 200, 5000


class RefusedError(Exception):
    """The step cannot be taken. The text says why."""


def next_label(tag: Tag) -> str:
    """A project may go over from letters to numbers, as many do for construction."""
    by_number = tag.project.numbering == "numbers"
    count = sum(
        label.isdigit() == by_number for label in tag.revisions.values_list("label", flat=True)
    )
    if by_number:
        return str(count)
    label, count = "", count + 1
    while count:
        count, place = divmod(count - 1, 26)
        label = ascii_uppercase[place] + label
    return label


def next_steps(tag: Tag) -> list[str]:
    steps = {
        State.DRAFT: ["check"],
        State.CHECKED: ["approve"],
        State.APPROVED: ["issue"],
        State.ISSUED: [],
    }
    own = steps[State(tag.state)]
    if tag.project.checking == Checking.NONE and own:
        own = ["issue"]
    return own + ["return"] * (tag.state != State.ISSUED)


def obstacle(tag: Tag, sized: TagResults, step: str, user: User) -> str:
    """Why this user cannot take the step now; empty if they can."""
    if step not in next_steps(tag):
        return _("This step does not follow from its state, %(state)s.") % {
            "state": tag.get_state_display()
        }
    if step != "return" and (sized.errors or not sized.results):
        return _("It has a case that cannot be sized, or none at all. Correct that first.")
    if step == "check" and tag.project.checking == Checking.INDEPENDENT and tag.updated_by == user:
        return _("You made the last change, and this project needs someone else to check it.")
    return ""


@transaction.atomic
def take_step(tag_id: int, step: str, user: User, seen: str, text: str = "") -> Tag:
    """`seen` is the `results_key` of what the user was looking at."""
    tag, now = locked(tag_id), timezone.now()
    sized = current_results(tag)
    if seen != results_key(tag):
        raise RefusedError(_("It has changed since you opened this page. Look at it again."))
    if reason := obstacle(tag, sized, step, user):
        raise RefusedError(reason)
    if step in ("issue", "return") and not text:
        raise RefusedError(
            _("Describe the revision.") if step == "issue" else _("Say why it goes back.")
        )
    tag.signed_hash = sized.printed_hash
    if step == "check":
        tag.state, tag.checked_by, tag.checked_at = State.CHECKED, str(user), now
    elif step == "approve":
        tag.state, tag.approved_by, tag.approved_at = State.APPROVED, str(user), now
    elif step == "issue":
        _issue(tag, sized, user, text)
        text = f"{tag.revision}: {text}"
    else:
        tag.back_to_draft()
    tag.save(update_fields=Tag.STANDING_FIELDS)
    history.note(tag, Event.Kind.RETURNED if step == "return" else tag.state, user, text)
    return tag


def _issue(tag: Tag, sized: TagResults, user: User, description: str) -> None:
    if len(description) > MAX_DESCRIPTION:
        raise RefusedError(
            _("The description may have %(most)s letters at most.") % {"most": MAX_DESCRIPTION}
        )
    label, description = next_label(tag), " ".join(description.split())
    draft = draft_of(tag, sized, label)
    own = draft.revisions[-1]._replace(
        label=label, day=timezone.localdate(), description=description
    )
    sheet = replace(draft, revisions=[*draft.revisions[:-1], own])
    revision = Revision.objects.create(
        tag=tag,
        number=tag.revisions.count() + 1,
        label=label,
        description=description,
        issued_by=history.signature(user),
        snapshot=history.snapshot_of(tag, tag.stored_points()),
        sheet=freeze(sheet),
        printed=canonical(sheet),
    )
    tag.state, tag.revision, sized.changed_lines = State.ISSUED, label, []
    sized.save(update_fields=["changed_lines"])
    queue.request_revision(revision, background=True)
