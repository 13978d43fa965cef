"""What the valve index does to the ticked tags."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from catalog.fields import as_id
from datasheets import approval
from datasheets.access import project_for
from datasheets.models import Project
from datasheets.views.review import typed_text


def ticked(request: HttpRequest, project: Project) -> dict[int, str]:
    """The ticked tags of this project, each with the key of the results that were shown."""
    choices = (choice.partition(":") for choice in request.POST.getlist("ticked"))
    seen = {as_id(tag_id): key for tag_id, _colon, key in choices}
    return {pk: seen[pk] for pk in project.tags.filter(pk__in=seen).values_list("pk", flat=True)}


@require_POST
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    project, done = project_for(request, pk), 0
    refused: dict[str, list[int]] = {}
    for tag_id, seen in ticked(request, project).items():
        try:
            approval.take_step(
                tag_id, request.POST.get("step", ""), asker(request), seen, typed_text(request)
            )
            done += 1
        except approval.RefusedError as error:
            refused.setdefault(str(error), []).append(tag_id)
    if done:
        messages.success(request, _("Tags done: %(count)s.") % {"count": done})
    elif not refused:
        messages.warning(request, _("Tick some tags first."))
    for reason, tag_ids in refused.items():
        messages.error(
            request, f"{', '.join(map(str, project.tags.filter(pk__in=tag_ids)))}: {reason}"
        )
    return redirect(project)
