"""Accepts a finding with a reason, or takes that back."""

from collections.abc import Callable
from dataclasses import asdict

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from common.cache_keys import digest
from datasheets.jobs.requests import request_sheets
from datasheets.models import Event, Tag
from datasheets.sheet.inputs import Edition
from datasheets.tags import history
from datasheets.tags.approval import RefusedError
from datasheets.tags.locking import locked
from datasheets.tags.results import store_results
from sizing.findings import Acceptance, Finding, Level

MAX_REASON = 500  # letters; it is printed on the sheet
Choice = Callable[[Finding], bool]


def fingerprint(finding: Finding) -> str:
    """Names the finding as it was shown, so that a page cannot accept one that has changed."""
    return digest(finding.code, finding.basis)[:20]


def can_be_accepted(finding: Finding) -> bool:
    return finding.level is not Level.NOTE and not finding.is_error


def _fault_of_reason(reason: str) -> str:
    if not reason:
        return _("Give the reason for accepting it.")
    if len(reason) > MAX_REASON:
        return _("The reason may have %(most)s letters at most.") % {"most": MAX_REASON}
    return ""


def _chosen(tag: Tag, is_chosen: Choice) -> list[Finding]:
    """Those of an issue for enquiry; failing those, the ones that only a purchase has."""
    specification = store_results(tag).specified()
    for findings in (specification.findings, specification.strictest):
        chosen = [each for each in findings if is_chosen(each) and each.level is not Level.NOTE]
        if any(each.acceptance is None for each in chosen):
            return chosen
    return chosen


def _store(tag: Tag) -> None:
    """An accepted stop is on the sheet and is signed, so this can withdraw an approval."""
    tag.save(update_fields=["acceptances"])
    store_results(tag)
    request_sheets([tag], Edition(tag.project.language), retry=True)


@transaction.atomic
def accept(tag_id: int, is_chosen: Choice, reason: str, user: User) -> Tag:
    """Accepts the chosen findings. One that is accepted already keeps its first reason."""
    reason = " ".join(reason.replace("\0", "").split())
    if fault := _fault_of_reason(reason):
        raise RefusedError(fault)
    tag = locked(tag_id)
    chosen = _chosen(tag, is_chosen)
    if not chosen:
        raise RefusedError(_("The tag has no such finding now. Look at its findings again."))
    if not any(map(can_be_accepted, chosen)):
        raise RefusedError(_("A case that cannot be sized cannot be accepted. Correct it."))
    formatter = tag.project.preferences.formatter()
    today = timezone.localdate().isoformat()
    for finding in chosen:
        if can_be_accepted(finding) and finding.acceptance is None:
            given = Acceptance(finding.code, finding.basis, reason, str(user), user.pk, today)
            tag.acceptances = [*tag.acceptances, asdict(given)]
            history.note(tag, Event.Kind.ACCEPTED, user, f"{finding.say(formatter)}\n→ {reason}")
    _store(tag)
    return tag


@transaction.atomic
def take_back(tag_id: int, is_chosen: Choice, user: User) -> Tag:
    """Opens the chosen findings again."""
    tag = locked(tag_id)
    formatter = tag.project.preferences.formatter()
    for finding in filter(is_chosen, store_results(tag).specified().strictest):
        if finding.acceptance:
            given = asdict(finding.acceptance)
            tag.acceptances = [each for each in tag.acceptances if each != given]
            history.note(tag, Event.Kind.REOPENED, user, finding.say(formatter))
    _store(tag)
    return tag
