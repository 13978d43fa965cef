"""A stored tag's results: computed, read with its state, and stored.

A change to a valve, a fluid, the limits or the method can outdate a signature. Whoever reads the
tag sees that at once, through `as_it_stands`. Only `store_results` writes it down.
"""

from collections.abc import Sequence

from common.cache_keys import cache_key, program_version
from datasheets.models import Event, Tag, TagResults
from datasheets.sheet.cache_keys import cached_results, results_key
from datasheets.sheet.circuit import report_of
from datasheets.sheet.data import Sheet
from datasheets.sheet.drafts import bare_sheet
from datasheets.sheet.inputs import TagInput
from datasheets.sheet.marks import changed_parts, listed_by_number
from datasheets.tags import history
from datasheets.tags.acceptances import drop_lapsed
from datasheets.tags.signature import is_outdated
from sizing.findings import ABOUT_MANY_LINES, Level
from sizing.result import Result
from sizing.specification.specification import Specification


def compute_results(given: TagInput) -> TagResults:
    """Unsaved, and of no tag yet."""
    results = given.results(explain=True)
    specification = given.specification(results)
    sheet = bare_sheet(given, results, specification)
    issued = given.last_issue.sheet() if given.last_issue else None
    sized = TagResults(
        key=cache_key(given),
        program=program_version(),
        specification=specification.stored(),
        stops=len(specification.open_at(Level.STOP)),
        cautions=len(specification.open_at(Level.CAUTION)),
        accepted=sum(each.acceptance is not None for each in specification.findings),
        levels=_levels(specification),
        results=[result.stored() for result in results],
        circuit=report_of(given),
        changed_lines=changed_parts(issued, sheet),
    )
    _summarise(sized, sheet)
    return sized


def _levels(specification: Specification) -> dict[str, str]:
    """A finding is on its first line. One about a list of lines is on them all."""
    open_findings = (each for each in reversed(specification.findings) if each.is_open)
    return {
        key: each.level.value
        for each in open_findings
        for key in (each.keys if each.code in ABOUT_MANY_LINES else each.keys[:1])
    }


def _summarise(sized: TagResults, sheet: Sheet) -> None:
    """Fills in what the valve index shows and sorts by."""
    results, valve = sheet.results, sheet.valve
    sized.over_rated = any(result.has_warning("over_rated") for result in results)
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
    if drop_lapsed(tag, sized.specified()):
        sized.key = results_key(tag)  # as storing them will leave it
    return sized


def figures_as_they_stand(tag: Tag) -> list[Result]:
    """As `as_it_stands`, but quicker for many tags: the results may lack their working."""
    given = TagInput.of(tag)
    cached = cached_results(tag, given)
    results = cached.restored() if cached else given.results()
    _show_state(tag, given, results)
    return results


def specification_as_it_stands(tag: Tag, results: Sequence[Result]) -> Specification:
    """To go with the `results` of `figures_as_they_stand`."""
    given = TagInput.of(tag)
    cached = cached_results(tag, given)
    return cached.specified() if cached else given.specification(results)


def show_state_of_today(tag: Tag) -> None:
    """For a page that needs no figures. A draft is one whatever they are, so it is not sized."""
    if tag.state != Tag.State.DRAFT:
        figures_as_they_stand(tag)


def _show_state(tag: Tag, given: TagInput, results: list[Result]) -> None:
    """Asked of stored results too, which a worker may have stored since the tag was read."""
    if is_outdated(tag, given, results):
        tag.clear_signatures()


def computed_ahead(tag: Tag) -> TagResults | None:
    """For `store_results`, if the tag's are stale. To size it under its lock would hold up every
    other save on SQLite, and for seconds if that is when the libraries are first loaded.
    """
    given = TagInput.of(tag)
    return None if cached_results(tag, given) else compute_results(given)


def store_results(tag: Tag, ahead: TagResults | None = None) -> TagResults:
    """For a locked tag, inside a transaction: brings its stored results and state up to date."""
    given = TagInput.of(tag)
    key = cache_key(given)
    sized = TagResults.objects.filter(tag=tag, key=key).first()
    if sized is None:
        sized = ahead if ahead and ahead.key == key else compute_results(given)
        sized.tag = tag
        if lapsed := drop_lapsed(tag, sized.specified()):
            tag.save(update_fields=["acceptances"])
            Event.objects.bulk_create(lapsed)
            sized.key = results_key(tag)  # what has lapsed had no part in them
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
