"""The words for what a sheet is issued for."""

from django.utils.translation import gettext_lazy as _

from sizing.findings import Purpose

# In the order that a valve goes through them.
PURPOSE_WORDS = {
    Purpose.REVIEW: _("for review"),
    Purpose.ENQUIRY: _("for enquiry"),
    Purpose.PURCHASE: _("for purchase"),
    Purpose.AS_PURCHASED: _("as purchased"),
}
PURPOSE_CHOICES = [(purpose.value, words) for purpose, words in PURPOSE_WORDS.items()]
