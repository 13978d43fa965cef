"""What is tried on each stored tag, in the same way on the release and on this version."""

from datasheets.models import Revision
from tests.support.released.engineer import undone

EDITS = {
    "a descriptive line": {"tubing": "AISI 316, 10 mm"},
    "a pressure": {"p1": "9.5 bar(g)"},
    "the head and the notes": {"item": "7", "notes": "With a spare seat."},
}


def address_of(file):
    revision, record = file.revision, "?record" if file.record else ""
    return f"/tags/{revision.tag_id}/revisions/{revision.number}-{file.language}.pdf{record}"


def as_opened(engineer, tag):
    changed = engineer.changed_lines(tag)
    seen = {"opened": engineer.standing(tag), "changed": changed}
    if last := Revision.objects.filter(tag=tag).count():
        seen["since the first issue"] = engineer.differing_lines(tag, 1, last)
        seen["since the last issue"] = engineer.differing_lines(tag, last, "draft")
    return seen


def after_an_idle_save(engineer, tag):
    with undone():
        engineer.save(tag)
        engineer.get(f"/tags/{tag}/review/")
        return engineer.standing(tag)


def after_edits(engineer, tag):
    """By edit, its standing and the lines that are listed as changed."""
    found = {}
    for name, changes in EDITS.items():
        with undone():
            engineer.patch(tag, **changes)
            found[name] = [engineer.standing(tag), engineer.changed_lines(tag)]
    return found


def outcomes(engineer, tag):
    found = {"saved unchanged": after_an_idle_save(engineer, tag)}
    if Revision.objects.filter(tag=tag).exists():
        found["edited"] = after_edits(engineer, tag)
    return found
