"""Follows every link and presses every button, as each role: none may end in a refusal."""

from collections import Counter
from urllib.parse import urljoin, urlsplit

import pytest
from django.db import transaction
from django.test import Client
from django.urls import resolve
from lxml import html

from accounts.models import Membership, User
from catalog.models import Valve
from datasheets.models import Job, Tag

PAGES_OF_A_ROUTE = 2  # the catalogue has hundreds that are alike
# Every role must get at least this far, or the walk proves little.
REACHED_BY_ALL = {
    "project", "tag", "tag_review", "tag_suggest", "tag_circuit", "project_books", "bin", "valve",
    "fluids", "flow_tests", "teams", "calculator",
}  # fmt: skip
REACHED_BY_MEMBERS = {"fluid", "flow_test", "team", "team_leave", "valve_export"}


def route_of(url):
    return resolve(urlsplit(url).path).url_name


def presses(page, url):
    """The method, address and data that each enabled button of the page sends."""
    for button in page.xpath("//button[@type='submit'][not(@disabled)]"):
        owner = button.get("form")
        form = page.get_element_by_id(owner) if owner else button.xpath("ancestor::form")[0]
        data = dict(form.form_values())
        if button.get("name"):
            data[button.get("name")] = button.get("value", "")
        if "ticked" not in data:
            data["ticked"] = page.xpath("//input[@name='ticked']/@value")
        action = button.get("formaction") or form.get("action") or url
        yield button.get("formmethod", form.method).lower(), urljoin(url, action), data
    for element in page.xpath("//*[@hx-post]"):
        yield "post", urljoin(url, element.get("hx-post")), {}


def crawl(client, start):
    """The routes that were asked for, and the requests that were refused."""
    links, seen, refused = [(url, "the start") for url in start], set(), []
    routes = Counter()
    while links:
        url, origin = links.pop(0)
        if url in seen or (url not in start and routes[route_of(url)] >= PAGES_OF_A_ROUTE):
            continue
        seen.add(url)
        routes[route_of(url)] += 1
        answer = client.get(url, follow=True)
        if answer.status_code >= 400:
            refused.append((origin, "get", url, answer.status_code))
        if answer.status_code >= 400 or "html" not in answer["Content-Type"]:
            continue
        here = answer.redirect_chain[-1][0] if answer.redirect_chain else url
        page = html.fromstring(answer.text)
        for link in page.xpath("//a/@href | //@hx-get | //img/@src"):
            if not link.startswith(("#", "http", "data:", "/static/", "/api/")):
                links.append((urljoin(here, link).partition("#")[0], here))
        for method, action, data in presses(page, here):
            press = (method, action, data.get("step"))
            if press in seen or route_of(action) in ("account_logout", "set_language"):
                continue
            seen.add(press)
            routes[route_of(action)] += 0
            with transaction.atomic():
                status = getattr(client, method)(action, data).status_code
                transaction.set_rollback(True)
            if status >= 400:
                refused.append((here, method, action, status))
    return set(routes), refused


@pytest.mark.slow
@pytest.mark.once
@pytest.mark.usefixtures("blank_pdfs")
@pytest.mark.parametrize(
    ("who", "has_own_team"),
    [
        ("owner", True),
        ("engineer", False),
        ("viewer", False),
        ("viewer", True),
        ("guest engineer", True),
        ("guest viewer", False),
    ],
)
def test_nothing_leads_to_a_refusal(people, things, project, who, has_own_team):
    if not has_own_team:
        Membership.objects.filter(user=people[who]).exclude(team=project.team).delete()
    User.objects.update(password=people["owner"].password)  # the account pages ask for one
    people[who].refresh_from_db()
    Tag.objects.update(valve=things["valve"])
    Job.objects.create(
        kind="book", project=project, language="en", options={"tags": []}, asked_by=people["owner"]
    )
    project.team.flow_tests.update(content=b"p1 bar(a),dp bar,flow m3/h\n9,0.1,6.4\n9,0.2,9.0")
    (client := Client()).force_login(people[who])
    is_member = not who.startswith("guest")
    valves = [Valve.objects.filter(team=None).first().pk, *[things["valve"]] * is_member]
    routes, refused = crawl(client, ["/", *(f"/catalogue/{pk}/" for pk in valves)])
    assert refused == []
    assert routes >= REACHED_BY_ALL | (REACHED_BY_MEMBERS if is_member else set())
