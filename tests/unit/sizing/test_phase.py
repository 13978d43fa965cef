"""A phase that is not stated is inferred only where the signs agree, and otherwise asked for."""

import pytest

from tests.support.cases import codes, size

DROP = {"p1": "6 bar(g)", "p2": "4.5 bar(g)", "t1": "40 °C"}
SOLVENT = DROP | {"flow": "12 m3/h", "density": "790 kg/m3", "gamma": 1.2}
FUEL = {
    "flow": "1500 kg/h", "p1": "12 bar(g)", "p2": "8 bar(g)", "t1": "25 °C",
    "specific_gravity": 0.6, "viscosity": "0.011 cP",
}  # fmt: skip


@pytest.mark.parametrize("more", [{}, {"molar_mass": 32}, {"z": 0.01}, {"fluid": "solvent"}])
def test_a_gamma_does_not_make_a_gas_of_a_liquid(more):
    result = size(SOLVENT | {"viscosity": "1.2 cP"} | more)
    assert result["phase"] == "liquid"
    assert result["kv"] == pytest.approx(12 * (790 / 999.1 / 1.5) ** 0.5)
    assert "phase_inferred" in codes(result)


def test_a_gravity_does_not_make_a_liquid_of_a_gas():
    error = size(FUEL)["error"]
    assert (error["code"], error["field"]) == ("missing", "phase")
    assert "“Specific gravity” points to a liquid, but “Viscosity” to a gas" in error["message"]


def test_that_gas_is_sized_once_it_has_its_own_properties():
    result = size(FUEL, molar_mass=17.4, gamma=1.3)
    # ρ = 1301.3 · 17.4 / (8.3145 · 298.15) = 9.134; Y = 1 − 400 / (3 · 1.3/1.4 · 0.72 · 1301.3)
    assert result["kv"] == pytest.approx(1500 / (3.1609 * 0.84675 * (400 * 9.134) ** 0.5), rel=1e-3)


@pytest.mark.parametrize(
    "typed",
    [
        {"density": "790 kg/m3", "gamma": 1.2},
        {"density": "790 kg/m3", "viscosity": "0.011 cP"},
        {"density": "6 kg/m3", "gamma": 1.3, "viscosity": "1.2 cP"},
        {"specific_gravity": 0.6},
        {"density": "790 kg/m3", "flow": "900 Nm3/h"},
        {"fluid": "nitrogen", "viscosity": "1.2 cP"},
        {"fluid": "water", "viscosity": "0.011 cP"},
        {"fluid": "diesel", "density": "6 kg/m3", "gamma": 1.3},
    ],
)
def test_signs_that_conflict_or_are_too_few(typed):
    error = size(DROP | {"flow": "1500 kg/h"} | typed)["error"]
    assert (error["code"], error["field"]) == ("missing", "phase")


@pytest.mark.parametrize(
    ("typed", "phase"),
    [
        ({"density": "790 kg/m3"}, "liquid"),
        ({"specific_gravity": 0.85, "flow": "12 m3/h"}, "liquid"),
        ({"specific_gravity": 0.55, "flow": "50 gpm"}, "liquid"),
        ({"specific_gravity": 0.55, "vapour_pressure": "4 bar(a)"}, "liquid"),
        ({"specific_gravity": 0.85, "fluid": "gas oil"}, "liquid"),
        ({"specific_gravity": 0.72, "fluid": "Naphtha"}, "liquid"),
        ({"specific_gravity": 1.04, "fluid": "Lean amine"}, "liquid"),
        ({"molar_mass": 18, "gamma": 1.3}, "gas"),
        ({"density": "6 kg/m3", "gamma": 1.3}, "gas"),
        ({"molar_mass": 18, "gamma": 1.3, "specific_gravity": 0.62}, "gas"),
        ({"density": "790 kg/m3", "viscosity": "0.011 cP", "phase": "liquid"}, "liquid"),
    ],
)
def test_signs_that_agree(typed, phase):
    result = size(DROP | {"flow": "1500 kg/h"} | typed)
    assert (result["phase"], result["error"]) == (phase, None)
