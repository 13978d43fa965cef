"""A valve that the release saved from a flow test."""

import pytest

from catalog.models import Valve


@pytest.mark.parametrize("way_in", ["restored", "upgraded in place"])
def test_its_limit_of_constant_cavitation_keeps_its_meaning(engineer):
    valve = Valve.objects.get(model="Plate 39")
    assert (valve.kc, valve.is_tested) == (None, True)
    assert valve.for_sizing().tested_kc == pytest.approx(1 / 2.36, rel=0.02)  # the published σ_c
    assert valve.flow_test.gave["inverse_sigma_c"] == pytest.approx(valve.inverse_sigma_c)
