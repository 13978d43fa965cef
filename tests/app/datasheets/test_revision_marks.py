"""The REV. column marks what changed, where it stands: on a note's line, and on sheet 2 too."""

import re

import pytest
from django.urls import reverse

from datasheets.fields.lines import NUMBERS
from datasheets.models import Project, Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT, marked_lines, pdf_text
from tests.support.steps import issue

CASES = [WATER_POINT | {"case": name} for name in ("min", "normal", "max", "Winter")]


@pytest.fixture
def revised(web, tag, owner, work):
    """Issues A and changes it. Gives the lines marked on the draft, and its rows on sheet 2."""
    Project.objects.update(checking="anyone")

    def revise(before, after):
        for values, points in (before, after):
            stored = Tag.objects.get()
            stored.sheet = values
            save_tag(stored, points, owner)
            if not stored.revision:
                issue(stored, owner)
        stored.revisions.get().jobs.all().delete()  # only the draft is read
        work()
        content = web.get(reverse("sheet", args=[tag.pk, "en"])).content
        second_page = "".join(pdf_text(content).split("\f")[1:])
        rows = re.findall(r"^ *\+ +(.*)", second_page, re.MULTILINE)
        return marked_lines(content, "+"), [" ".join(row.split()) for row in rows]

    return revise


def notes(*paragraphs):
    """They start on the third line of the notes, after two notes of the program's own."""
    return {"notes": "\n".join(paragraphs)}, [WATER_POINT]


@pytest.mark.parametrize(
    ("after", "lines"),
    [
        (("One", "Two", "Other"), ["notes_5"]),
        (("New", "One", "Two", "Three"), ["notes_3"]),
        (("One", "Two", "Long " * 20), ["notes_5", "notes_6"]),
        (("One", "Three"), ["notes_5"]),  # the line that has become empty
    ],
    ids=["reworded", "put first", "on two lines", "removed"],
)
def test_a_note_is_marked_on_its_own_lines(revised, after, lines):
    numbers = {NUMBERS[name] for name in lines}
    assert revised(notes("One", "Two", "Three"), notes(*after)) == (numbers, [])


def test_a_note_on_the_second_page(revised):
    many = [f"Note {number}" for number in range(9)]
    assert revised(notes(*many), notes(*many[:8], "Last")) == (set(), ["Last"])


def test_a_fourth_case_is_marked_on_the_second_page_alone(revised):
    warmer = [*CASES[:3], CASES[3] | {"t1": "364 K"}]
    lines, rows = revised(({}, CASES), ({}, warmer))
    assert lines == set()
    assert [row.split()[0] for row in rows] == [str(NUMBERS["t1"])]


def test_one_of_the_first_three_is_marked_on_the_first_page_alone(revised):
    warmer = [CASES[0] | {"t1": "364 K"}, *CASES[1:]]
    assert revised(({}, CASES), ({}, warmer)) == ({NUMBERS["t1"]}, [])


def test_a_case_that_is_dropped_marks_the_note_that_pointed_to_it(revised):
    assert revised(({}, CASES), ({}, CASES[:3])) == ({NUMBERS["notes_3"]}, [])


def test_text_that_is_continued_has_its_mark_on_both_pages(revised):
    long = "A coat of paint " * 10
    lines, (row,) = revised(({}, [WATER_POINT]), ({"painting": long}, [WATER_POINT]))
    assert lines == {NUMBERS["painting"]}
    assert row.startswith(f"{NUMBERS['painting']} Painting A coat of ")
