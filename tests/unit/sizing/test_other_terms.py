"""Gravities to air and in °API, and a flow for each phase, against the same in the usual terms."""

import pytest

from sizing.size import size_records
from sizing.units import Kind, find_unit

PROCESS = {"p1": "10 bar(a)", "p2": "6 bar(a)", "t1": "15.6 degC"}
GAS = {"gamma": "1.3", "z": "0.98"}
BOTH = {"density": "800 kg/m3", "gas_density": "12 kg/m3", "gamma": "1.3"}


def sized(**values):
    return size_records([PROCESS | values])[0]


@pytest.mark.parametrize(
    ("other", "usual"),
    [
        (
            {"flow": "900 kg/h", "gas_gravity": "0.6", **GAS},
            {"flow": "900 kg/h", "phase": "gas", "molar_mass": "17.376", **GAS},
        ),
        (
            {"flow": "9 t/h", "api_gravity": "10"},
            {"flow": "9 t/h", "phase": "liquid", "specific_gravity": "1"},
        ),
        (
            {"flow": "9 t/h", "api_gravity": "45.375 °API"},
            {"flow": "9 t/h", "phase": "liquid", "specific_gravity": "0.8"},
        ),
        (
            {"liquid_flow": "10 m3/h", "gas_flow": "2 t/h", **BOTH},
            {"flow": "10 t/h", "gas_fraction": "0.2", **BOTH},
        ),
        (
            {"liquid_flow": "8 t/h", "gas_flow": "0", **BOTH},
            {"flow": "8 t/h", "phase": "liquid", "density": "800 kg/m3"},
        ),
        (
            {"liquid_flow": "0 t/h", "gas_flow": "2 t/h", **BOTH},
            {"flow": "2 t/h", "phase": "gas", "density": "12 kg/m3", "gamma": "1.3"},
        ),
    ],
)
def test_the_same_kv_in_other_terms(other, usual):
    assert sized(**usual).kv
    assert sized(**other).kv == pytest.approx(sized(**usual).kv, rel=1e-9)


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"flow": "1 t/h", "gas_gravity": "0.6", "molar_mass": "28", **GAS}, "gas_gravity"),
        ({"flow": "1 t/h", "liquid_flow": "1 t/h", "gas_flow": "1 t/h", **BOTH}, "liquid_flow"),
        ({"liquid_flow": "1 t/h", "gas_flow": "-1 t/h", **BOTH}, "gas_flow"),
        ({"liquid_flow": "1 Nm3/h", "gas_flow": "1 t/h", **BOTH}, "liquid_flow"),
    ],
)
def test_what_disagrees_is_refused(values, key):
    assert sized(**values).problems[0].key == key


def test_an_api_gravity_far_from_its_temperature_is_warned_of():
    oil = {"flow": "9 t/h", "api_gravity": "30"}
    assert [
        sized(**oil, t1=t1).has_warning("density_disagrees") for t1 in ("30 degC", "200 degC")
    ] == [False, True]


# The factors are those of NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("spelt", "kind", "si"),
    [
        ("ata", Kind.PRESSURE, 98_066.5), ("atü", Kind.PRESSURE, 98_066.5 + 101_325), ("barü", Kind.PRESSURE, 201_325),
        ("mm c.a.", Kind.PRESSURE, 9.80665), ("mmWG", Kind.PRESSURE, 101_334.80665), ("in. W.C.", Kind.PRESSURE, 249.0889),
        ("ft H2O", Kind.PRESSURE, 2989.067), ("mmHg", Kind.PRESSURE, 133.3224), ("inHg", Kind.PRESSURE, 3386.389),
        ("torr", Kind.PRESSURE, 133.3224), ("MT/D", Kind.FLOW, 1 / 86.4), ("m³/day", Kind.FLOW, 1 / 86_400),
        ("ACFM", Kind.FLOW, 4.719474e-4), ("lb/min", Kind.FLOW, 7.559873e-3), ("kgmole/h", Kind.FLOW, 1 / 3600),
        ("IGPM", Kind.FLOW, 4.54609e-3 / 60), ("lb/gal", Kind.DENSITY, 119.8264), ("mPa・s", Kind.VISCOSITY, 1e-3),
    ],
)  # fmt: skip
def test_units_that_lists_have(spelt, kind, si):
    assert find_unit(spelt, kind).to_si(1) == pytest.approx(si, rel=1e-6)
