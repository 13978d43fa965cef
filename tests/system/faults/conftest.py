import pytest

from tests.support.office import Office
from tests.support.site import ROOT


@pytest.fixture
def office(site):
    site.env["PYTHONPATH"] = str(ROOT)
    return Office(site)


@pytest.fixture
def busy(office):
    office.start_worker()
    office.begin()
    return office
