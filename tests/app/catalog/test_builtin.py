import pytest

from catalog.exchange.seeding import seed
from catalog.models import CurvePoint, Valve, ValveType
from catalog.valves.lookup import builtin_catalogue

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("dn", "kvs"), [(15, 4), (25, 10), (50, 40), (80, 100), (100, 160), (150, 400), (300, 1600)]
)
def test_full_trims_follow_the_r5_series(dn, kvs):
    largest = Valve.objects.filter(dn=dn, model__regex=r"^Globe DN").order_by("-rated_kv")[:2]
    assert {(v.rated_kv, v.characteristic) for v in largest} == {
        (kvs, "linear"),
        (kvs, "equal percentage"),
    }


def test_every_style_is_seeded_as_typical():
    assert ValveType.objects.count() == 46  # the tables' 39, six more with stages, and a three-way
    assert all(valve.typical for valve in builtin_catalogue().valves.values())
    assert Valve.objects.filter(dn=15, rated_kv=0.1).exists()


def test_the_commands_catalogue_is_the_stored_one():
    stored = [spec.for_sizing(typical=True) for _valve, spec in Valve.objects.with_specs()]
    assert stored
    assert stored == [builtin_catalogue().valve(valve.model) for valve in stored]


def test_seeding_again_corrects_a_valve_and_marks_only_that_one():
    Valve.objects.filter(model="Globe DN50 Kvs 40 EQ").update(rated_kv=1)
    seed()
    assert list(Valve.objects.filter(version=2).values_list("model", "rated_kv")) == [
        ("Globe DN50 Kvs 40 EQ", 40)
    ]


def test_a_stored_curve_supplies_the_factors():
    valve = Valve.objects.get(model="Globe DN50 Kvs 40 EQ")
    CurvePoint.objects.create(valve=valve, travel=50, kv=10, fl=0.95)
    CurvePoint.objects.create(valve=valve, travel=100, kv=40, fl=0.85)
    assert valve.for_sizing().factors_at(25) == pytest.approx((0.9, 0.72, 0.46))
    assert valve.for_sizing().travel_at(25) == pytest.approx(0.75)


def test_rotary_valves_follow_their_tables():
    butterfly = builtin_catalogue().valve("Butterfly DN200")
    assert (butterfly.rated_kv / 0.864978, butterfly.rated_degrees) == (pytest.approx(1750), 70)
    ball = builtin_catalogue().valve("Segmented ball DN100")
    assert ball.travel_at(9.6 * 16 * 0.864978) == pytest.approx(60 / 90)
    assert ball.factors_at(9.6 * 16 * 0.864978) == pytest.approx((0.82, 0.53, 0.91))
