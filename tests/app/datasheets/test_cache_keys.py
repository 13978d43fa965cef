"""A cached result or PDF is current exactly while what it was computed from stays the same."""

from dataclasses import dataclass
from importlib import metadata

import pytest

from catalog.models import CurvePoint, Valve, ValveType
from common import cache_keys
from datasheets.models import OperatingPoint, Project, SavedFluid, Tag
from datasheets.sheet.cache_keys import results_key, sheet_key
from datasheets.sheet.inputs import Edition
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT


@pytest.fixture
def keys(tag, owner, project):
    for name in ("oil", "wax"):
        SavedFluid.objects.create(team=project.team, name=name, key=name, density="900 kg/m3")
    tag.fluid = "Oil"
    tag.valve = Valve.objects.filter(points__isnull=False).first()
    save_tag(tag, [WATER_POINT], owner)

    def read():
        stored = Tag.objects.get()
        return results_key(stored), sheet_key(stored, Edition("en"))

    return read


# Straight into the database, so that no counter of versions is raised.
@pytest.mark.parametrize(("rows", "change", "results", "sheet"), [
    (Tag.objects.all(), {"sheet": {"packing": "PTFE"}}, "new", "new"),
    (OperatingPoint.objects.all(), {"p2": "3 bar(a)"}, "new", "new"),
    (CurvePoint.objects.filter(travel__gt=0), {"fl": 0.51}, "new", "new"),
    (ValveType.objects.all(), {"maker": "Other"}, "new", "new"),
    (SavedFluid.objects.filter(key="oil"), {"viscosity": "9 cP"}, "new", "new"),
    (Project.objects.all(), {"mach_limit": 0.5}, "new", "new"),
    (Project.objects.all(), {"logo": b"png"}, "same", "new"),
    (Project.objects.all(), {"coefficient": "Cv"}, "same", "new"),
    (Tag.objects.all(), {"checked_by": "A checker"}, "same", "new"),
    (SavedFluid.objects.filter(key="wax"), {"viscosity": "9 cP"}, "same", "same"),
    (Valve.objects.all(), {"version": 9}, "same", "same"),
    (Project.objects.all(), {"numbering": "numbers"}, "same", "same"),
], ids=lambda value: next(iter(value)) if isinstance(value, dict) else "")  # fmt: skip
def test_a_key_changes_with_its_inputs_alone(keys, rows, change, results, sheet):
    before = keys()
    assert rows.all().update(**change)
    found = ["same" if old == new else "new" for old, new in zip(before, keys(), strict=True)]
    assert found == [results, sheet]


@pytest.fixture
def version_of_the_program():
    return cache_keys.program_version.__wrapped__


@pytest.mark.parametrize("library", ["CoolProp", "weasyprint"])
def test_another_version_of_a_library_changes_every_key(
    monkeypatch, version_of_the_program, library
):
    before, installed = version_of_the_program(), metadata.version
    monkeypatch.setattr(
        metadata, "version", lambda name: "99" if name == library else installed(name)
    )
    assert version_of_the_program() != before


def test_so_does_a_changed_template(settings, tmp_path, version_of_the_program):
    settings.TEMPLATES = [settings.TEMPLATES[0] | {"DIRS": [tmp_path]}]
    versions = set()
    for text in ("one", "two", "two"):
        (tmp_path / "sheet.html").write_text(text)
        versions.add(version_of_the_program())
    assert len(versions) == 2


def test_what_cannot_be_hashed_whole_is_refused():
    @dataclass
    class Argument:
        row: object

    with pytest.raises(TypeError, match="Project"):
        cache_keys.cache_key(Argument(Project(name="Only its name would count")))
