"""What users stored with the release opens whole, with its issued PDFs and its tags' states."""

from hashlib import sha256

import pytest
from django.apps import apps

from datasheets.models import Event, Tag, TagResults
from tests.support.released import stored, trials
from tests.support.released.files import STATES
from tests.support.released.stored import FACTS, LIVING, TAGS, by_name, recorded

either_way = pytest.mark.parametrize("way_in", ["restored", "upgraded in place"])

# A version may drop these, or store them in another shape, since it can compute them again.
CACHES = {"datasheets.tagresults", "datasheets.sheetfile"}
SIGNATURES = ("checked_by", "checked_at", "approved_by", "approved_at", "revision")


def issued_pdfs(engineer):
    return {path: sha256(engineer.get(path).content).hexdigest() for path in FACTS["issued"]}


@either_way
def test_every_row_and_field_is_there(engineer):
    _heading, tables = stored.read_backup(STATES)
    # Logging in has stamped the user.
    tables["accounts.user"] = [
        {name: value for name, value in row.items() if name != "last_login"}
        for row in tables["accounts.user"]
    ]
    for label, rows in tables.items():
        if label in CACHES or not rows:
            continue
        meta, found = apps.get_model(label)._meta, stored.rows_now(label, rows[0])
        for row in rows:
            expected = {name: stored.value_of(meta.get_field(name), row[name]) for name in row}
            if label == "catalog.valve" and row["tested_version"]:
                # The release kept a test's 1/σ_c as the valve's K_c.
                moved = apps.get_model(label).objects.get(pk=row["id"]).inverse_sigma_c
                assert moved == expected["kc"]
                expected["kc"] = None
            assert found[row["id"]] == expected | {"pk": row["id"]}, label


@either_way
def test_issued_pdfs_and_states_are_as_they_were(engineer):
    standings = {tag.pk: f"{tag.state} {tag.revision}".strip() for tag in Tag.everything.all()}
    assert by_name(standings.get, TAGS) == recorded("stored", TAGS)
    assert issued_pdfs(engineer) == FACTS["issued"]


@pytest.mark.parametrize(
    ("way_in", "computed_by"),
    [
        ("upgraded in place", "the release"),
        ("upgraded in place", "a worker"),
        ("restored", "the pages"),
    ],
)
def test_states_hold_whoever_computed_the_results(engineer, computed_by):
    kept = [pk for pk, known in LIVING.items() if known["opened"] == known["stored"]]
    signatures = Tag.objects.filter(pk__in=kept).values_list("pk", *SIGNATURES)
    history = Event.objects.filter(tag__in=kept).values_list("pk", "kind")
    before = list(signatures.all()), list(history.all())
    if computed_by != "the release":
        stored.delete_cached_results()
    if computed_by == "a worker":
        for pk in LIVING:
            stored.size_on_a_worker(pk)
        assert TagResults.objects.count() == len(LIVING)

    seen = by_name(lambda pk: trials.as_opened(engineer, pk))

    for key in ("opened", "changed", "since the first issue", "since the last issue"):
        expected = by_name(lambda pk: LIVING[pk].get(key))  # noqa: B023
        assert {name: own.get(key) for name, own in seen.items()} == expected, key
    assert (list(signatures.all()), list(history.all())) == before
    assert issued_pdfs(engineer) == FACTS["issued"]
    for pk, known in LIVING.items():
        if known["opened"].startswith("issued") and known["name"] != "queued-revision":
            last = Tag.objects.get(pk=pk).revisions.count()
            digest = sha256(engineer.get(f"/tags/{pk}/sheet-it.pdf").content).hexdigest()
            assert digest == FACTS["issued"][f"/tags/{pk}/revisions/{last}-it.pdf"]
