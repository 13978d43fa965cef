"""Settings that the libraries would misread, or answer with a traceback."""

import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured


@pytest.fixture
def settings_of(monkeypatch):
    def read(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return runpy.run_module("valvesite.settings")

    return read


pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("REDIS_URL", "rediss://:SECRET@localhost/0?ssl_cert_reqs=REQUIRED"),
        ("REDIS_URL", "rediss://:SECRET@localhost/0?ssl_cert_reqs=true"),
        ("DATABASE_URL", "SECRET"),
        ("DATABASE_URL", "postgresql://user:SECRET/1@localhost/name"),
        ("TIME_ZONE", "Rome"),
        ("TIME_ZONE", "Europe"),
    ],
)
def test_a_wrong_setting_is_named_and_not_repeated(settings_of, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        settings_of(**{name: value})
    assert "SECRET" not in str(refusal.value)


def test_the_options_for_tls_reach_postgresql(settings_of):
    url = "postgresql://user@localhost/name?sslmode=verify-full&sslrootcert=/etc/ca.pem"
    options = settings_of(DATABASE_URL=url)["DATABASES"]["default"]["OPTIONS"]
    assert (options["sslmode"], options["sslrootcert"]) == ("verify-full", "/etc/ca.pem")


def test_ipv6_hosts_are_allowed_as_a_browser_names_them(settings_of):
    found = settings_of(SITE_URL="http://[fd00::1]:8000", ALLOWED_HOSTS="fd00::2, [fd00::3]")
    assert {"[fd00::1]", "[fd00::2]", "[fd00::3]"} <= set(found["ALLOWED_HOSTS"])
