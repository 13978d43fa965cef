"""The hidden field that `accounts.once` knows a form by."""

import secrets

from django import template
from django.utils.html import format_html

from accounts.once import TOKEN

register = template.Library()


@register.simple_tag
def once_token() -> str:
    return format_html('<input type="hidden" name="{}" value="{}">', TOKEN, secrets.token_hex(16))
