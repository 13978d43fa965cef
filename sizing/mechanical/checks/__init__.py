"""The mechanical checks. Each takes a `Design`, and yields findings."""

from sizing.findings import Finding
from sizing.mechanical.checks import actuator, area, body, conditions, service, strength, trim
from sizing.mechanical.design import Design

CHECKS = (
    body.check_rating,
    body.check_flanges,
    body.check_material,
    conditions.check_design_pressure,
    conditions.check_design_temperature,
    conditions.check_shutoff,
    conditions.check_ranges,
    conditions.check_outlet,
    service.check_fluid,
    service.check_erosion,
    service.check_fire_safety,
    trim.check_rated_kv,
    trim.check_stages,
    trim.check_packing,
    trim.check_gaskets,
    trim.check_bonnet,
    trim.check_seat,
    trim.check_leakage,
    actuator.check_fail_position,
    actuator.check_agreement,
    strength.check_strength,
    area.check_area,
)


def mechanical_findings(design: Design) -> list[Finding]:
    """What the checks find. The lines that they could not read are `Lines.not_checked`."""
    return [found for check in CHECKS for found in check(design)]
