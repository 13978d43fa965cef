"""A stored tag's results: computed, read with its state, and stored.

A change to a valve, a fluid, the limits or the method can outdate a signature. Whoever reads the
tag sees that at once, through `as_it_stands`. Only `store_results` writes it down.
"""

from common.cache_keys import cache_key
from datasheets.models import Event, Tag, TagResults
from datasheets.sheet.cache_keys import cached_results
from datasheets.sheet.checks import sheet_warnings
from datasheets.sheet.circuit import report_of
from datasheets.sheet.data import Sheet
from datasheets.sheet.drafts import bare_sheet
from datasheets.sheet.inputs import TagInput
from datasheets.sheet.marks import changed_parts, listed_by_number
from datasheets.tags import history
from datasheets.tags.signature import is_outdated
from sizing.messages import ASSUMPTIONS
from sizing.result import Result
from sizing.size import size_tag


def compute_results(given: TagInput) -> TagResults:
    """Unsaved, and of no tag yet."""
    results = size_tag(given.records, given.catalogue, given.limits, explain=True)
    sheet = bare_sheet(given, results)
    issued = given.last_issue.sheet() if given.last_issue else None
    sized = TagResults(
        key=cache_key(given),
        results=[result.stored() for result in results],
        circuit=report_of(given),
        changed_lines=changed_parts(issued, sheet),
    )
    _summarise(sized, sheet)
    return sized


def _summarise(sized: TagResults, sheet: Sheet) -> None:
    """Fills in what the valve index shows and sorts by."""
    results, valve = sheet.results, sheet.valve
    codes = {warning.code for result in results for warning in result.warnings} - ASSUMPTIONS
    codes |= {warning.code for warning in sheet_warnings(sheet.values, valve)}
    sized.over_rated = "over_rated" in codes
    sized.warnings = len(codes - {"cavitation_advice"})
    sized.errors = sum(bool(result.problems) for result in results)
    if valve:
        sized.rated_kv = valve.rated_kv
        sized.typical = valve.typical
    if valve and valve.size:
        sized.size_label = valve.size.label
        sized.dn = valve.size.dn
    if sized.errors:
        return  # the largest of some of the cases would pass for the largest of all
    travels = [result.travel for result in results if result.travel is not None]
    sized.required_kv = max((each.kv for each in results if each.kv is not None), default=None)
    sized.least_travel = min(travels, default=None)
    sized.most_travel = max(travels, default=None)


def as_it_stands(tag: Tag) -> TagResults:
    """Its results of today. Nothing is stored, but this object gets the state that they mean."""
    given = TagInput.of(tag)
    sized = cached_results(tag, given) or compute_results(given)
    _show_state(tag, given, sized.restored())
    return sized


def figures_as_they_stand(tag: Tag) -> list[Result]:
    """As `as_it_stands`, but quicker for many tags: the results may lack their working."""
    given = TagInput.of(tag)
    if cached := cached_results(tag, given):
        results = cached.restored()
    else:
        results = size_tag(given.records, given.catalogue, given.limits)
    _show_state(tag, given, results)
    return results


def show_state_of_today(tag: Tag) -> None:
    """For a page that needs no figures. A draft is one whatever they are, so it is not sized."""
    if tag.state != Tag.State.DRAFT:
        figures_as_they_stand(tag)


def _show_state(tag: Tag, given: TagInput, results: list[Result]) -> None:
    """Asked of stored results too, which a worker may have stored since the tag was read."""
    if is_outdated(tag, given, results):
        tag.clear_signatures()


def store_results(tag: Tag) -> TagResults:
    """For a locked tag, inside a transaction: brings its stored results and state up to date."""
    given = TagInput.of(tag)
    sized = TagResults.objects.filter(tag=tag, key=cache_key(given)).first()
    if sized is None:
        sized = compute_results(given)
        sized.tag = tag
        sized.save()
    if is_outdated(tag, given, sized.restored()):
        withdraw_approval(tag)
    return sized


def withdraw_approval(tag: Tag) -> None:
    tag.clear_signatures()
    tag.save(update_fields=Tag.STANDING_FIELDS)
    history.note(tag, Event.Kind.WITHDRAWN, None)


def changed_since_issue(tag: Tag, sized: TagResults) -> str:
    """The numbers of the lines that differ from the last revision's, for a tag that has left it."""
    if not tag.revision or tag.state == Tag.State.ISSUED:
        return ""
    return listed_by_number(sized.changed_lines)
