"""Draft, checked, approved, issued: who may take each step, and what issuing freezes."""

from dataclasses import replace
from string import ascii_uppercase

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from datasheets.jobs.requests import request_revision
from datasheets.models import Event, Project, Revision, Tag, TagResults
from datasheets.sheet.cache_keys import results_key
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.frozen import freeze
from datasheets.sheet.inputs import DraftInput, TagInput
from datasheets.sheet.line_texts import canonical
from datasheets.tags import history
from datasheets.tags.locking import locked
from datasheets.tags.results import store_results
from datasheets.tags.signature import signature_of

State = Tag.State
Checking = Project.Checking
STEPS = ("check", "approve", "issue", "return")
_FORWARD: dict[str, str] = {State.DRAFT: "check", State.CHECKED: "approve", State.APPROVED: "issue"}
MAX_DESCRIPTION = 200
MAX_COMMENT = 5000


class RefusedError(Exception):
    """The step cannot be taken. The text says why."""


def _letters(number: int) -> str:
    """A for 1, Z for 26, AA for 27."""
    label = ""
    while number:
        number, place = divmod(number - 1, len(ascii_uppercase))
        label = ascii_uppercase[place] + label
    return label


def next_label(tag: Tag) -> str:
    """A project may go over from letters to numbers, as many do for construction."""
    labels = tag.revisions.values_list("label", flat=True)
    if tag.project.numbering == "numbers":
        return str(sum(label.isdigit() for label in labels))
    return _letters(sum(not label.isdigit() for label in labels) + 1)


def next_steps(tag: Tag) -> list[str]:
    if tag.state == State.ISSUED:
        return []
    if tag.project.checking == Checking.NONE:
        return ["issue", "return"]
    return [_FORWARD[tag.state], "return"]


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
def take_step(
    tag_id: int, step: str, user: User, seen: str, text: str = "", state: str = ""
) -> Tag:
    """`seen` is the `results_key` of what the user was looking at, and `state` its state."""
    tag = locked(tag_id)
    sized = store_results(tag)
    if seen != sized.key:
        raise RefusedError(_("It has changed since you opened this page. Look at it again."))
    if reason := obstacle(tag, sized, step, user) or _fault_of_text(step, text):
        raise RefusedError(reason)
    if state and state != tag.state:  # or sending back would undo an approval that was not shown
        reason = _("Its state has changed to “%(state)s” since you opened this page.")
        raise RefusedError(reason % {"state": tag.get_state_display()})
    if step == "return":
        _send_back(tag, user, text)
    else:
        _sign(tag, sized, step, user, text)
    tag.save(update_fields=Tag.STANDING_FIELDS)
    return tag


def _fault_of_text(step: str, text: str) -> str:
    if step == "return" and not text:
        return _("Say why it goes back.")
    if step == "issue" and not text:
        return _("Describe the revision.")
    if step == "issue" and len(text) > MAX_DESCRIPTION:
        return _("The description may have %(most)s letters at most.") % {"most": MAX_DESCRIPTION}
    return ""


def _send_back(tag: Tag, user: User, reason: str) -> None:
    tag.clear_signatures()
    history.note(tag, Event.Kind.RETURNED, user, reason)


def _sign(tag: Tag, sized: TagResults, step: str, user: User, text: str) -> None:
    tag.signed = signature_of(TagInput.of(tag), sized.restored())
    tag.signed_hash = ""
    if step == "check":
        tag.state = State.CHECKED
        tag.checked_by = str(user)
        tag.checked_at = timezone.now()
    elif step == "approve":
        tag.state = State.APPROVED
        tag.approved_by = str(user)
        tag.approved_at = timezone.now()
    else:
        _issue(tag, sized, user, " ".join(text.split()))
        text = f"{tag.revision}: {text}"
    history.note(tag, tag.state, user, text)


def _issue(tag: Tag, sized: TagResults, user: User, description: str) -> None:
    label = next_label(tag)
    draft = DraftInput.of(tag)
    own_row = draft.own_row._replace(label=label, day=timezone.localdate(), description=description)
    sheet = draft_of(replace(draft, own_row=own_row), sized, label)
    revision = Revision.objects.create(
        tag=tag,
        number=tag.revisions.count() + 1,
        label=label,
        description=description,
        issued_by=history.who(user),
        snapshot=history.snapshot_of(tag, tag.stored_points()),
        sheet=freeze(sheet),
        printed=canonical(sheet),
    )
    tag.state = State.ISSUED
    tag.revision = label
    # The results stay current: all that is new is the issue that they are compared with.
    sized.key = results_key(tag)
    sized.changed_lines = []
    sized.save(update_fields=["key", "changed_lines"])
    request_revision(revision, background=True)
