"""What a change of a project's settings would do to its tags' signatures."""

from dataclasses import replace

from datasheets.models import Project, Tag
from datasheets.sheet.inputs import TagInput
from datasheets.tags.results import figures_as_they_stand
from datasheets.tags.signature import is_outdated


def withdrawn_by(stored: Project, changed: Project) -> list[Tag]:
    """The tags that are signed today, and would be drafts with the changed settings."""
    limits, title_block = changed.limits, changed.title_block
    same_limits = limits == stored.limits
    same_rules = changed.rules_for("") == stored.rules_for("")
    if same_limits and same_rules and title_block == stored.title_block:
        return []
    withdrawn = []
    for tag in stored.tags.with_inputs().exclude(state=Tag.State.DRAFT):
        results = figures_as_they_stand(tag)  # which makes a draft of one that is outdated already
        rules = changed.rules_for(tag.sheet.get("body_material", ""))
        given = replace(TagInput.of(tag), limits=limits, rules=rules, title_block=title_block)
        if not same_limits:
            results = given.results()
        if is_outdated(tag, given, results):
            withdrawn.append(tag)
    return withdrawn
