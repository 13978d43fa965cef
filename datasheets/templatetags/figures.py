from django import template
from django.utils.safestring import SafeString

from datasheets import figures

register = template.Library()


@register.filter
def subscripts(text: object) -> SafeString:
    return figures.subscripts(str(text))
