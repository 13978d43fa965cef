"""A save that changes nothing gives a tag from a list its row units, and withdraws nothing.

The release signs a text that is printed in those units. Its cached results hide the difference,
so it keeps the approval until they are next computed.
"""

import pytest

from tests.support.released import stored
from tests.support.released.stored import NOT_YET_SAVED, SAVED_UNCHANGED, TAGS, tag_named


@pytest.mark.parametrize("name", SAVED_UNCHANGED)
def test_it_opens_as_signed(engineer, name):
    tag = tag_named(name)
    engineer.get(f"/tags/{tag}/review/")
    assert engineer.standing(tag) == TAGS[tag]["stored"]


@pytest.mark.parametrize("name", SAVED_UNCHANGED)
def test_one_that_the_release_saved_stays_signed(engineer, name):
    tag = tag_named(name)
    stored.delete_cached_results()
    stored.size_on_a_worker(tag)
    assert (engineer.changed_lines(tag), engineer.standing(tag)) == ("", TAGS[tag]["stored"])


@pytest.mark.parametrize("name", NOT_YET_SAVED)
def test_one_that_this_version_saves_stays_signed(engineer, name):
    tag = tag_named(name)
    engineer.save(tag)
    stored.delete_cached_results()
    stored.size_on_a_worker(tag)
    assert engineer.standing(tag) == TAGS[tag]["stored"]


@pytest.mark.parametrize("name", SAVED_UNCHANGED)
def test_an_edit_withdraws_it(engineer, name):
    tag = tag_named(name)
    engineer.patch(tag, p1="9.5 bar(g)")
    assert engineer.standing(tag).startswith("draft")
