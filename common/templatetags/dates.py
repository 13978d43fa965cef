"""Dates in the templates of PDFs."""

from datetime import date

from django import template

from common.formatting import current_language
from common.languages import LANGUAGES

register = template.Library()


@register.filter
def document_date(day: date) -> str:
    """In figures, as a document in the active language has it."""
    return day.strftime(LANGUAGES[current_language()].date_format)
