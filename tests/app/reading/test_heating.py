"""A heating schedule also lists streams that do not pass through the valve."""

import pytest

from tests.support.workbooks import doubts, values, whole

pytestmark = pytest.mark.once
HEAD = "Tag,Fluid,Duty (kW),Flow temp (°C),Return temp (°C),Valve dp (kPa)"


@pytest.mark.parametrize("air", ["Air flow", "Airflow", "Portata aria", "Luftvolumenstrom"])
def test_a_coils_air_is_not_the_valves_flow(air):
    found = whole(f"{HEAD},{air} (m3/h)\nCV-1,water,85,70,50,18,12000")
    assert values(found, "flow", "heat_duty", "delta_t") == "? 85 kW 20 K"


def test_without_a_duty_it_is_a_doubt():
    found = whole("Tag,Fluid,Air flow (m3/h),Valve dp (kPa)\nCV-1,water,12000,18\nCV-2,air,10,18")
    assert doubts(found) == ["C2 CV-1"]


# 85 kW over 20 K is 85 / (4.19 × 20) = 1.01 kg/s.
@pytest.mark.parametrize(("flow", "doubted"), [(1.01, []), (3.65, ["G2 CV-1"]), (0.3, ["G2 CV-1"])])
def test_a_flow_must_fit_its_duty(flow, doubted):
    assert doubts(whole(f"{HEAD},Flow (l/s)\nCV-1,water,85,70,50,18,{flow}")) == doubted
