"""The previews of an import and of Change a field, used as a browser would."""

from django.urls import reverse

from datasheets.models import Tag
from datasheets.tags.saving import save_tag
from tests.support.forms import form_data


class Preview:
    """`page` is the last answer. Keywords answer all the questions of that kind."""

    def __init__(self, web, url, page, form_id, button):
        self.web, self.url, self.page, self.form_id, self.button = web, url, page, form_id, button

    @property
    def kinds(self):
        return [group.kind for group in self.page.context["groups"]]

    def send(self, fields):
        """Whether it was saved."""
        answer = self.web.post(self.url, form_data(self.page, self.form_id) | fields)
        if answer.status_code == 200:
            self.page = answer
        else:
            assert answer.status_code == 302
            self.said = self.web.get(answer.url).text
        return answer.status_code == 302

    def confirm(self, **answers):
        return self.send(self.button | {f"answer-{kind}": each for kind, each in answers.items()})


def list_preview(web, project, text):
    url = web.post(reverse("project_import", args=[project.pk]), {"pasted": text}).url
    return Preview(web, url, web.get(url), "import", {"confirm": "1"})


def field_preview(web, tag, key, text):
    url = reverse("project_change", args=[tag.project_id])
    page = web.post(url, {"ticked": tag.pk})
    return Preview(web, url, page, "change", {"key": key, "text": text})


def edit(user, stored="FV-1", point=None, **texts):
    """As a save of the tag's page would. `point` goes over its first case; None clears a value."""
    tag = Tag.objects.get(tag=stored)
    tag.set_texts(texts)
    points = tag.stored_points()
    for key, text in (point or {}).items():
        if text is None:
            del points[0][key]
        else:
            points[0][key] = text
    save_tag(tag, points, user)


def cases(key, name="FV-1"):
    """One field's stored values, by case."""
    return {point["case"]: point.get(key) for point in Tag.objects.get(tag=name).stored_points()}
