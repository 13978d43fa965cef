"""The `subscripts` filter, which shows F_L with a real subscript."""

from django import template
from django.utils.safestring import SafeString

from common import symbols

register = template.Library()


@register.filter
def subscripts(text: object) -> SafeString:
    return symbols.subscripts(str(text))
