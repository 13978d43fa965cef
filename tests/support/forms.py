"""Reads a page's form as a browser would submit it."""

from lxml import html


def form_data(page, form_id="tag-form"):
    return dict(html.fromstring(page.text).get_element_by_id(form_id).form_values())


def text_of(page, element_id):
    return " ".join(html.fromstring(page.text).get_element_by_id(element_id).text_content().split())
