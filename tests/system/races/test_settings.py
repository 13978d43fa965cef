"""Saves of one project's settings, and repeats of one form, that overlap on a real server."""

from lxml import html

from tests.support.overlap import post_at_once

ROUNDS = 5
TITLE_BLOCK = ("client", "plant", "number", "document")


def form_with(user, path, name):
    """The address and the data of the page's form that has that input."""
    (form,) = [
        form for form in html.fromstring(user.open(path).decode()).forms if name in form.inputs
    ]
    return form.action or path, dict(form.form_values())


def test_overlapping_posts_lose_nothing_and_make_nothing_twice(server):
    site, user, _api = server
    own_team = site.query("SELECT id FROM accounts_team")[0][0]
    for table, path, name in [
        ("datasheets_project", "/projects/new/", "name"),
        ("accounts_team", "/accounts/teams/", "name"),
        ("accounts_token", "/accounts/", "label"),
        ("accounts_invitation", f"/accounts/teams/{own_team}/", "email"),
    ]:
        before = site.query(f"SELECT COUNT(*) FROM {table}")[0][0]
        address, form = form_with(user, path, name)
        post_at_once(user, address, [form | {name: "twice@example.com"}] * 4)
        assert site.query(f"SELECT COUNT(*) FROM {table}") == [(before + 1,)], table

    own_project = "datasheets_project WHERE name = 'twice@example.com'"
    path = f"/projects/{site.query(f'SELECT id FROM {own_project}')[0][0]}/settings/"
    for text in map(str, range(ROUNDS)):
        _, form = form_with(user, path, "client")
        post_at_once(user, path, [form | {name: text} for name in TITLE_BLOCK])
        stored = site.query(f"SELECT {', '.join(TITLE_BLOCK)} FROM {own_project}")
        assert stored == [(text,) * 4]

        _, form = form_with(user, path, "client")
        pages = post_at_once(user, path, [form | {"client": client} for client in "ABC"])
        saved = [
            (client,)
            for client, page in zip("ABC", pages, strict=True)
            if 'id="clashes"' not in page
        ]
        assert site.query(f"SELECT client FROM {own_project}") == saved
