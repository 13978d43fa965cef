"""What follows from a design: tests, dimensions and categories, each with its working."""

from sizing.mechanical.design import Design
from sizing.mechanical.figures import actuator, body, leakage, ped
from sizing.mechanical.figures.figure import Figure

# By the names that commands and routes publish them under.
_WORKED_OUT_BY = {
    "allowable_pressure_bar_g": body.allowable_pressure,
    "shell_test_bar_g": body.shell_test,
    "face_to_face_mm": body.face_to_face,
    "leakage_ml_min": leakage.allowed_leakage,
    "ped_category": ped.indicative_category,
    "closing_force_n": actuator.closing_force,
    "opening_force_n": actuator.opening_force,
    "torque_nm": actuator.needed_torque,
    "actuator_margin": actuator.actuator_margin,
}
NAMES = tuple(_WORKED_OUT_BY)


def figures_of_design(design: Design) -> dict[str, Figure]:
    """Those that there is anything to say of, by name."""
    return {
        name: figure for name, work_out in _WORKED_OUT_BY.items() if (figure := work_out(design))
    }
