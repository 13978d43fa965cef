"""Saves of one valve, or one flow test, at the same moment, on a real server."""

import json
from functools import partial

from tests.support.overlap import at_once
from tests.support.session import Session

CATALOGUE = "valve,DN,kvs,characteristic\nA,50,{},linear"
READINGS = "p1 [bar(a)],dp [bar],flow [m3/h],density [kg/m3]\n6,1,40,999\n6,4,80,999"


def together(users, posts):
    calls = (partial(user.open, *post) for user, post in zip(users, posts, strict=True))
    return [page.decode() for page in at_once(*calls)]


def test_no_save_undoes_another(server):
    site, user, _api = server
    users = [user, *(Session(site.url).log_in() for _other in range(2))]

    confirmations = []
    for kv in (25, 32, 40):
        user.open("/catalogue/import/", {"pasted": CATALOGUE.format(kv)})
        confirmations.append((user.location, user.form(user.location, "confirm")))
    asked = ["Nothing is imported yet" in page for page in together(users, confirmations)]
    ((pk, kv),) = site.query("SELECT id, rated_kv FROM catalog_valve WHERE model = 'A'")
    assert asked == [each != kv for each in (25, 32, 40)]

    path = f"/catalogue/{pk}/edit/"
    form = user.form(path, "valve-form")
    changes = {"xfz": "0.3", "kc": "0.6", "inverse_sigma_c": "0.4"}
    together(users, [(path, form | {key: text}) for key, text in changes.items()])
    stored = site.query("SELECT xfz, kc, inverse_sigma_c FROM catalog_valve WHERE model = 'A'")
    assert stored == [(0.3, 0.6, 0.4)]

    user.open("/catalogue/tests/", {"pasted": READINGS})
    path = user.location
    form = user.form(path, "settings")
    changes = {"viscosity": "1 cP", "t1": "20 degC", "excluded": "2"}
    together(users, [(path, form | {key: text}) for key, text in changes.items()])
    ((text,),) = site.query("SELECT CAST(settings AS TEXT) FROM catalog_flowtest")
    assert [json.loads(text)[key] for key in changes] == ["1 cP", "20 degC", [2]]
