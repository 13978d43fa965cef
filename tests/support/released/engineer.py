"""A user of the pages and the API, and a worker, who know only what is kept stable."""

import re
from contextlib import contextmanager
from io import BytesIO, StringIO

import openpyxl
from celery import current_app
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import transaction
from django.test import Client
from lxml import html

from datasheets.models import Job, Tag
from tests.support.released.declared import NEW_NOTE, NEWLY_FILLED_LINE, NEWLY_FILLED_ROW
from tests.support.released.numbers import as_released, in_released_words, with_released_number


@contextmanager
def undone():
    """Nothing stored inside it lasts, and no message reaches a broker."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def run_task(name, *arguments):
    """As a worker does on a message."""
    current_app.loader.import_default_modules()
    return current_app.tasks[name].apply(arguments, throw=True).get()


def work():
    """A shift ends after some seconds, so a long queue takes several."""
    for _shift in range(100):
        if not Job.objects.filter(state="queued").exists():
            return
        run_task("datasheets.shift")
    raise AssertionError("The queue does not empty.")


def new_token(user):
    call_command("token", user.email, stdout=(output := StringIO()))
    return output.getvalue().strip()


def words(element):
    return " ".join(element.text_content().split())


def workbook_rows(content):
    return [list(row) for row in openpyxl.load_workbook(BytesIO(content)).active.values]


class Engineer:
    def __init__(self, user, token):
        self.client = Client()
        self.client.force_login(user)
        self.program = Client(headers={"Authorization": f"Bearer {token}"})

    def get(self, path, language="en"):
        answer = self.client.get(path, headers={"Accept-Language": language})
        assert answer.status_code == 200, (path, answer.status_code)
        return answer

    def page(self, path):
        return html.fromstring(self.get(path).text)

    def post(self, path, data=None):
        """A form that is accepted redirects. Returns where to."""
        answer = self.client.post(path, data or {})
        assert answer.status_code == 302, (path, answer.status_code, answer.text[-3000:])
        return answer.url

    def upload(self, path, name, content):
        return self.post(path, {"file": SimpleUploadedFile(name, content)})

    def submit(self, path, field, **changes):
        """Sends the page's form that has `field`, as a browser would."""
        form = self.page(path).xpath(f"//form[.//*[@name='{field}']]")[0]
        values = {}
        for name, text in form.form_values():
            # A browser drops the line break that follows <textarea>.
            values.setdefault(name, []).append(text.removeprefix("\n"))
        return self.post(path, values | changes)

    def api(self, method, path, body=None):
        content = [] if body is None else [body, "application/json"]
        answer = getattr(self.program, method)(f"/api/v1/{path}", *content)
        assert answer.status_code < 300, (path, answer.status_code, answer.text)
        return answer.json() if answer.content else None

    def import_list(self, project, content):
        file = SimpleUploadedFile("list", content)
        answer = self.program.post(f"/api/v1/projects/{project}/import", {"file": file})
        assert answer.status_code == 200, answer.text
        return answer.json()

    def save(self, tag, **changes):
        self.submit(f"/tags/{tag}/", "base", **changes)

    def patch(self, tag, **changes):
        """Changes the first case, or the tag as a whole."""
        stored = self.api("get", f"tags/{tag}")
        case = {"case": stored["cases"][0].get("case")} | changes
        self.api("patch", f"tags/{tag}", {"version": stored["version"], "cases": [case]})

    def take(self, tag, *steps, text="For enquiry"):
        path = f"/tags/{tag}/review/"
        for step in steps:
            seen = self.page(path).xpath("//input[@name='seen']/@value")[0]
            self.post(path, {"step": step, "seen": seen, "text": text})

    def standing(self, tag):
        """Its state, and the label of its last revision."""
        stored = self.api("get", f"tags/{tag}")
        return f"{stored['state']} {stored['revision']}".strip()

    def changed_lines(self, tag):
        """What the review page lists as changed since the last revision, by released numbers."""
        links = self.page(f"/tags/{tag}/review/").xpath("//a[contains(., 'Changed since')]")
        listed = words(links[0]).partition(": ")[2].split(", ") if links else []
        listed = [as_released(line) for line in listed]
        if "noise_limit" not in Tag.everything.get(pk=tag).sheet:
            listed = [line for line in listed if line != NEWLY_FILLED_LINE]
        return ", ".join(listed)

    def differing_lines(self, tag, first, second):
        """What the comparison marks, between two revisions' numbers or "draft"."""
        page = self.page(f"/tags/{tag}/compare/?a={first}&b={second}")
        rows = [" | ".join(map(words, row)) for row in page.xpath("//tr[contains(., '≠')]")]
        rows = [in_released_words(with_released_number(row.replace(NEW_NOTE, ""))) for row in rows]
        return [row for row in rows if not re.fullmatch(NEWLY_FILLED_ROW, row)]


def number_in(path):
    return int(re.findall(r"\d+", path)[-1])
