"""Sizes a stored tag, and sums its results up for the valve index."""

from datasheets.circuit import report_of
from datasheets.freshness import results_key
from datasheets.models import Tag, TagResults
from sizing.messages import ASSUMPTIONS
from sizing.size import size_tag, valve_of


def sized(tag: Tag) -> TagResults:
    """Not yet saved."""
    shelf = tag.shelf()
    results = size_tag(tag.records(), shelf, tag.project.limits, explain=True)
    valve = valve_of(tag.records([{}])[0], shelf)
    size = valve.size if valve else None
    travels = [result.travel for result in results if result.travel is not None]
    codes = {w.code for result in results for w in result.warnings} - ASSUMPTIONS
    errors = sum(bool(result.problems) for result in results)
    return TagResults(
        tag=tag,
        key=results_key(tag),
        results=[result.stored() for result in results],
        circuit=report_of(tag),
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
