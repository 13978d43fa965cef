from datasheets.models import Tag
from datasheets.sheet.cache_keys import results_key
from datasheets.tags import approval


def step(tag, name, user, text=""):
    return approval.take_step(tag.pk, name, user, results_key(Tag.objects.get(pk=tag.pk)), text)


def issue(tag, user, description="For enquiry"):
    for name in ("check", "approve", "issue"):
        issued = step(tag, name, user, description)
    return issued
