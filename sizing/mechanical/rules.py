"""What a project asks of its sheets, and the materials that its team has added."""

from dataclasses import dataclass

from sizing.findings import Level
from sizing.mechanical.materials import Material

_OF_THE_PROCESS = ("pipe_in", "pipe_out", "design_pressure", "design_temperature", "shutoff_dp")
_OF_THE_VALVE = ("valve_size", "rating", "ends", "body_material", "leakage_class", "fail_position")


@dataclass(frozen=True, slots=True)
class Rules:
    """The defaults are those of the commands. The numbers are our own choice."""

    required: tuple[str, ...] = (*_OF_THE_PROCESS, *_OF_THE_VALVE)
    for_the_maker: tuple[str, ...] = _OF_THE_VALVE  # of those, what "by maker" may fill
    incomplete: Level = Level.CAUTION  # when a required line is empty
    cooling_drop: float = 30.0  # bar, above which a gas of typed properties may leave cold
    extended_ptfe: float = 350.0  # °C, up to which an extended bonnet may keep PTFE cool
    balance_seal: float = 230.0  # °C, above which a balanced plug's seal is graphite
    actuator_margin: float = 1.25  # the least of what an actuator gives over what is needed
    materials: tuple[Material, ...] = ()  # the team's own


USUAL_RULES = Rules()
