from datasheets import approval
from datasheets.freshness import results_key
from datasheets.models import Tag


def step(tag, name, user, text=""):
    return approval.take_step(tag.pk, name, user, results_key(Tag.objects.get(pk=tag.pk)), text)


def issue(tag, user, description="For enquiry"):
    for name in ("check", "approve", "issue"):
        issued = step(tag, name, user, description)
    return issued
