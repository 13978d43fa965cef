"""The release's snapshots name operating points by case, and have no identities."""

from datasheets.models import Event, Tag
from datasheets.tags.merging import state_of
from tests.support.released.engineer import undone


def test_each_earlier_state_is_restored_whole(engineer):
    edited = Tag.objects.filter(events__kind="edited", project__deleted=None)
    events = Event.objects.filter(tag__in=edited).exclude(snapshot=None)
    assert len(events) > 1
    for event in events:
        with undone():
            engineer.post(f"/tags/{event.tag_id}/restore/{event.pk}/")
            tag = Tag.objects.get(pk=event.tag_id)
            assert state_of(tag, tag.stored_points()) == dict(event.snapshot["state"])
