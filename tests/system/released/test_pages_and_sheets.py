"""Every address answers, and every sheet reads, as in the release."""

import pytest

from tests.support.released import outputs, routes, sheets, stored
from tests.support.released.comparing import assert_as_released, recording


def test_every_route_answers(engineer):
    assert_as_released("routes", routes.answers(engineer, recording("routes")))


@pytest.fixture
def nothing_indicative(monkeypatch):
    """The brackets around a built-in valve's lines are new, and tested where they are made."""
    monkeypatch.setattr("datasheets.sheet.data.indicative_keys", lambda *_: [])


@pytest.mark.once
@pytest.mark.usefixtures("nothing_indicative")
@pytest.mark.parametrize("name", outputs.PDFS)
def test_the_text_of_a_lists_pdfs(name, monkeypatch):
    # Findings are new, and their notes would move the others from page to page.
    monkeypatch.setattr("datasheets.sheet.data.specify", lambda *_: None)
    assert_as_released(f"pdf/{name}", outputs.printed(name))


@pytest.mark.usefixtures("nothing_indicative")
def test_the_lines_of_every_stored_tag(engineer):
    stored.delete_cached_results()
    found = stored.by_name(lambda pk: sheets.both_languages(engineer, pk))
    assert_as_released("sheets/stored", found)


def test_the_numbers_of_the_lines(engineer):
    assert_as_released("line-numbers", sheets.line_numbers(engineer, stored.tag_named("draft")))
