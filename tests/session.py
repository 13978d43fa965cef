"""A logged-in user of a real installation, without a browser."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from lxml import html

from tests.site import Site, wait_for

PASSWORD = "a long phrase 1"


class Session:
    def __init__(self, address: str) -> None:
        self.address, self.cookies = address, CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.location = ""

    def open(self, path: str, data: Mapping[str, str] | None = None) -> bytes:
        body = None
        if data is not None:
            token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
            body = urlencode({**data, "csrfmiddlewaretoken": token}).encode()
        with self.opener.open(self.address + path, body, timeout=120) as response:
            self.location = response.url.removeprefix(self.address)
            return bytes(response.read())

    def form(self, path: str) -> dict[str, str]:
        page = html.fromstring(self.open(path).decode())
        return dict(page.get_element_by_id("tag-form").form_values())

    def example_tags(self, *, wait: bool = True) -> list[str]:
        """Loads the example project, waits for its sheets, and returns its tags' paths."""
        self.open("/projects/example/", {})
        project = self.location
        wait_for(lambda: not wait or b"every 1s" not in self.open(project))
        return re.findall(r'id="tag-\d+" href="([^"]+)', self.open(project).decode())


def first_user(site: Site) -> Session:
    user, link = Session(site.url), site.first_link().removeprefix(site.url)
    user.open(link)
    user.open(link, {"email": "first@example.com", "password1": PASSWORD, "password2": PASSWORD})
    return user


@contextmanager
def installation() -> Iterator[tuple[Site, Session]]:
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site:
        site.serve()
        wait_for(lambda: site.health()[0] == 200)
        yield site, first_user(site)
        site.log.unlink()
