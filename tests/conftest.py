import pytest
from django.core.cache import caches
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck, settings

from accounts.models import User
from datasheets import jobs, tasks
from datasheets.editing import save_tag
from datasheets.models import Job, Project, Tag
from tests.cases import WATER_POINT
from tests.site import ON_SERVERS, Site

collect_ignore_glob = [] if ON_SERVERS else ["*_on_servers.py"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
)  # fmt: skip
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


@pytest.fixture(autouse=True)
def _no_requests_counted():
    caches["rates"].clear()


@pytest.fixture
def owner(db):
    return User.objects.create_user("owner@example.com", "a long phrase 1", "Owner")


@pytest.fixture
def outsider(db):
    return User.objects.create_user("outsider@example.com", "a long phrase 2")


@pytest.fixture
def project(owner):
    return Project.objects.create(team=owner.teams.get(), name="Unit 100")


@pytest.fixture
def tag(project, owner):
    tag = Tag(project=project, tag="FV-1", phase="liquid", valve_size="150 mm", fl="0.9", fd="0.46")
    save_tag(tag, [WATER_POINT], owner)
    return tag


@pytest.fixture
def web(owner):
    client = Client()
    client.force_login(owner)
    return client


@pytest.fixture
def work():
    """Does here what a worker would do with the queued jobs."""

    def run():
        for job in Job.objects.filter(state=jobs.State.QUEUED):
            if not job.background:
                jobs.tasks_of(job).apply()
        while (job_id := jobs.next_job()) is not None:
            tasks.run(job_id)

    return run


@pytest.fixture
def site(tmp_path):
    """An empty installation with real processes, not yet started."""
    with Site(tmp_path) as installation:
        yield installation
