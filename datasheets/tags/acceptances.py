"""An acceptance lets a finding stand, until a value that it rests on changes."""

from dataclasses import asdict

from datasheets.models import Event, Tag
from sizing.specification.specification import Specification


def drop_lapsed(tag: Tag, specification: Specification) -> list[Event]:
    """Takes from this object the acceptances whose finding has changed or gone.

    Returns what its history should say of that. Once that is saved they are gone for good, and do
    not come back with the old values.
    """
    in_force = [asdict(each.acceptance) for each in specification.strictest if each.acceptance]
    lapsed = [each for each in tag.acceptances if each not in in_force]
    tag.acceptances = [each for each in tag.acceptances if each in in_force]
    return [Event(tag=tag, kind=Event.Kind.LAPSED, text=each["reason"]) for each in lapsed]
