"""Every address answers, and every sheet reads, as in the release."""

import pytest

from tests.support.released import outputs, routes, sheets, stored
from tests.support.released.comparing import assert_as_released, recording


def test_every_route_answers(engineer):
    assert_as_released("routes", routes.answers(engineer, recording("routes")))


@pytest.mark.once
@pytest.mark.parametrize("name", outputs.PDFS)
def test_the_text_of_a_lists_pdfs(name, monkeypatch):
    # Findings are new, and their notes would move the others from page to page.
    monkeypatch.setattr("datasheets.sheet.data.specification_of_records", lambda *_: None)
    assert_as_released(f"pdf/{name}", outputs.printed(name))


def test_the_lines_of_every_stored_tag(engineer):
    stored.delete_cached_results()
    found = stored.by_name(lambda pk: sheets.both_languages(engineer, pk))
    assert_as_released("sheets/stored", found)


def test_the_numbers_of_the_lines(engineer):
    assert_as_released("line-numbers", sheets.line_numbers(engineer, stored.tag_named("draft")))
