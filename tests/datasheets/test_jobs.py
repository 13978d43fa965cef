from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from catalog.models import Valve
from datasheets import jobs, tasks
from datasheets.editing import save_tag
from datasheets.models import Job, Project, SheetFile, Tag
from datasheets.sheet import pdf
from tests.cases import WATER_POINT, pdf_text, sheet_line

DOUBLED = [WATER_POINT | {"flow": "720 m3/h"}]


def download(web, tag, language="en"):
    return web.get(reverse("sheet", args=[tag.pk, language]))


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(jobs, "send", ids.extend)
    return ids


def test_the_message_goes_only_after_the_commit(
    tag, owner, sent, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        save_tag(tag, DOUBLED, owner)
        assert sent == []
    assert sent == [Job.objects.get()]


def test_a_download_is_never_older_than_the_data(web, tag, owner, work):
    work()
    assert sheet_line(pdf_text(download(web, tag).content), "Required Kv")[1] == "165"
    save_tag(tag, DOUBLED, owner)
    waiting = download(web, tag)
    assert waiting.status_code == 202
    assert "waiting for a worker" in waiting.text
    work()
    assert sheet_line(pdf_text(download(web, tag).content), "Required Kv")[1] == "330"


@pytest.mark.parametrize(
    "change",
    [lambda: Project.objects.update(client="Other"), lambda: Valve.objects.update(version=2)],
    ids=["project", "catalogue"],
)
def test_a_change_elsewhere_makes_the_pdf_stale(web, tag, owner, work, change):
    tag.valve = Valve.objects.get(model="Globe DN150 Kvs 400 EQ")
    save_tag(tag, [WATER_POINT], owner)
    work()
    assert download(web, tag).status_code == 200
    change()
    assert download(web, tag).status_code == 202


def test_a_slow_render_does_not_store_a_sheet_of_old_data(tag, owner, monkeypatch):
    def render_while_saving(*arguments, **options):
        save_tag(Tag.objects.get(), DOUBLED, owner)
        return b"old"

    monkeypatch.setattr(pdf, "render", render_while_saving)
    tasks.render_sheet(tasks.size_tag(Job.objects.get().pk))
    assert not SheetFile.objects.exists()
    assert Job.objects.get().state == "queued"


def test_a_message_delivered_twice_works_once(tag):
    job = Job.objects.get().pk
    assert (tasks.size_tag(job), tasks.size_tag(job)) == (job, None)
    tasks.render_sheet(job)
    tasks.render_sheet(job)
    assert (SheetFile.objects.count(), Job.objects.get().attempts) == (1, 1)


def test_a_failure_is_shown_and_can_be_tried_again(web, tag, work, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(pdf, "render", lambda *_: 1 / 0)
        work()
    assert "could not be made" in web.get(tag.get_absolute_url()).text
    web.post(reverse("sheet_retry", args=[tag.pk]))
    work()
    assert download(web, tag).status_code == 200


@pytest.mark.parametrize(
    ("state", "seconds", "attempts", "after", "resent"),
    [
        ("queued", 5, 0, "queued", False),
        ("queued", 31, 0, "queued", True),
        ("running", 40, 1, "running", False),
        ("running", 55, 1, "queued", True),
        ("running", 55, 3, "failed", False),
    ],
)
def test_abandoned_jobs_are_requeued_within_a_minute(
    tag, sent, state, seconds, attempts, after, resent
):
    Job.objects.update(
        state=state, attempts=attempts, touched=timezone.now() - timedelta(seconds=seconds)
    )
    jobs.requeue_abandoned()
    assert (Job.objects.get().state, bool(sent)) == (after, resent)


def test_the_file_name_is_safe(web, tag, owner, work):
    tag.tag = '../FV"1/à'
    save_tag(tag, [WATER_POINT], owner)
    work()
    assert (
        download(web, tag)["Content-Disposition"]
        == "attachment; filename*=utf-8''.._FV_1_%C3%A0_en.pdf"
    )
