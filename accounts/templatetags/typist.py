"""Makes every form say whom it was shown to, since an expired log-in no longer does.

It is a built-in that extends Django's `{% csrf_token %}`, so that no form can leave it out.
"""

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from accounts.unsent import TYPIST

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    token = CsrfTokenNode().render(context)
    user = context.get("user")
    if user is None or not user.is_authenticated:
        return token
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, TYPIST, str(user.pk))
