"""A stored tag's current results, and the sheet that they make."""

from dataclasses import replace

from django.utils import timezone

from common.cache_keys import digest
from datasheets.models import Event, Revision, Tag, TagResults
from datasheets.sheet.cache_keys import results_key
from datasheets.sheet.checks import sheet_warnings
from datasheets.sheet.circuit import report_of
from datasheets.sheet.data import RevisionRow, Sheet
from datasheets.sheet.frozen import thawed_rows
from datasheets.sheet.line_texts import canonical, changed_lines
from datasheets.tags import history
from sizing.messages import ASSUMPTIONS
from sizing.reading.tags import complete_rows
from sizing.result import Result
from sizing.size import size_tag, valve_of

CHANGED = "+"  # in a draft's REV. column: changed since the last issue


def last_revision(tag: Tag) -> Revision | None:
    return tag.revisions.last() if tag.revision else None


def _unmarked(tag: Tag, results: list[Result]) -> Sheet:
    values, project = tag.records([{}])[0], tag.project
    own = RevisionRow(
        "",
        timezone.localdate(tag.updated),
        "",
        str(tag.updated_by or ""),
        tag.checked_by,
        tag.approved_by,
    )
    return Sheet(
        values,
        [row.record for row in complete_rows(tag.records())],
        results,
        valve_of(values, tag.catalogue()),
        [own],
        project.preferences,
        project.title_block,
        bytes(project.logo),
        tag.row_units,
    )


def draft_of(tag: Tag, sized: TagResults, mark: str = CHANGED) -> Sheet:
    sheet, last = _unmarked(tag, sized.restored()), last_revision(tag)
    marks = dict.fromkeys(sized.changed_lines if last or mark != CHANGED else (), mark)
    if last:
        sheet = replace(sheet, revisions=[*thawed_rows(last.sheet), *sheet.revisions])
        marks = last.sheet["marks"] | marks
    return replace(sheet, circuit=sized.circuit, marks=marks)


def _sized(tag: Tag) -> TagResults:
    results = size_tag(tag.records(), tag.catalogue(), tag.project.limits, explain=True)
    sheet, last = _unmarked(tag, results), last_revision(tag)
    valve, printed = sheet.valve, canonical(sheet)
    size = valve.size if valve else None
    travels = [result.travel for result in results if result.travel is not None]
    codes = {w.code for result in results for w in result.warnings} - ASSUMPTIONS
    codes |= {warning.code for warning in sheet_warnings(tag.sheet, valve)}
    errors = sum(bool(result.problems) for result in results)
    return TagResults(
        tag=tag,
        key=results_key(tag),
        results=[result.stored() for result in results],
        circuit=report_of(tag),
        printed_hash=digest(printed),
        changed_lines=changed_lines(last.printed if last else {}, printed),
        size_label=size.label if size else "",
        dn=size.dn if size else None,
        # The largest of some of the cases would pass for the largest of all.
        required_kv=None if errors else max((r.kv or 0 for r in results), default=None),
        rated_kv=valve.rated_kv if valve else None,
        typical=bool(valve and valve.typical),
        least_travel=None if errors else min(travels, default=None),
        most_travel=None if errors else max(travels, default=None),
        over_rated="over_rated" in codes,
        errors=errors,
        warnings=len(codes - {"cavitation_advice"}),
    )


def current_results(tag: Tag) -> TagResults:
    """For a locked tag. It is sized again if need be, which can put it back to draft."""
    sized = TagResults.objects.filter(tag=tag, key=results_key(tag)).first()
    if sized is None:
        sized = _sized(tag)
        sized.save()
    # A signature is for the figures that were signed, and a catalogue can change those too.
    if tag.state != Tag.State.DRAFT and tag.signed_hash != sized.printed_hash:
        tag.back_to_draft()
        tag.save(update_fields=Tag.STANDING_FIELDS)
        history.note(tag, Event.Kind.WITHDRAWN, None)
    return sized
