"""Whether the design conditions take in the operating ones, and how cold the outlet gets."""

from collections.abc import Callable, Iterator, Sequence

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.conditions import Condition, Point
from sizing.mechanical.design import Design
from sizing.mechanical.meanings import Meaning, as_typed
from sizing.mechanical.reading.hazards import is_water
from sizing.mechanical.reading.quantities import bar_gauge, celsius
from sizing.messages import Amount, Label
from sizing.messages import gettext_noop as _
from sizing.result import Result
from sizing.units import Quantity

# So that 145 psi is 10 bar, and 200 °F is 93.3 °C.
PRESSURE_SLACK = 1.0005
TEMPERATURE_SLACK = 0.05  # K
_OUTLET_KEYS = ("design_temperature_min", "fluid", "t1", "p1", "p2", "dp")


def _falls_short(
    code: str,
    level: Level,
    template: str,
    stated: Condition,
    operating: Condition,
    amount: Callable[[float], Amount],
) -> Finding:
    said = sentence(
        template, stated=amount(stated.value), source=operating.term, value=amount(operating.value)
    )
    keys = (*stated.keys, *operating.keys)
    return finding(code, level, keys, said, operating=operating.value)


def check_design_pressure(design: Design) -> Iterator[Finding]:
    """`design_pressure_low`, or a note that the operating pressure stands for it."""
    conditions = design.conditions
    stated, operating = conditions.design_pressure, conditions.highest_p1
    if (
        stated
        and operating
        and stated.value < min(operating.value, operating.value / PRESSURE_SLACK)
    ):
        template = _("The design pressure is {stated}, but {source} is {value}. Raise it.")
        amount = conditions.pressure_amount
        yield _falls_short("design_pressure_low", Level.STOP, template, stated, operating, amount)
    elif operating and not design.lines.text("design_pressure"):
        template = _("There is no design pressure, so the checks rest on {source}.")
        said = sentence(template, source=operating.term)
        yield finding("design_assumed", Level.NOTE, ("design_pressure",), said)


def check_design_temperature(design: Design) -> Iterator[Finding]:
    """`design_temperature_low`, at either end; or a note that the operating one stands for it."""
    conditions = design.conditions
    code = "design_temperature_low"
    amount = conditions.temperature_amount
    stated, operating = conditions.design_max, conditions.highest_t1
    if stated and operating and stated.value < operating.value - TEMPERATURE_SLACK:
        template = _("The design temperature is {stated}, but {source} is {value}. Raise it.")
        yield _falls_short(code, Level.STOP, template, stated, operating, amount)
    elif operating and not stated and not conditions.is_temperature_unclear:
        template = _("There is no maximum design temperature, so the checks rest on {source}.")
        said = sentence(template, source=operating.term)
        yield finding("design_assumed", Level.NOTE, ("design_temperature",), said)
    stated, operating = conditions.design_min, conditions.lowest_operating
    if stated and operating and stated.value > operating.value + TEMPERATURE_SLACK:
        template = _(
            "The minimum design temperature is {stated}, but {source} is {value}. Lower it."
        )
        yield _falls_short(code, Level.STOP, template, stated, operating, amount)


def check_shutoff(design: Design) -> Iterator[Finding]:
    """`shutoff_low`, or a note of what stands for the shut-off drop."""
    conditions = design.conditions
    stated, drop, inlet = conditions.shutoff_dp, conditions.largest_drop, conditions.highest_p1
    amount = conditions.pressure_amount
    if stated and drop and stated.value * PRESSURE_SLACK < drop.value:
        template = _("The shut-off drop is {stated}, but {source} is {value}. Raise it.")
        yield _falls_short("shutoff_low", Level.STOP, template, stated, drop, amount)
    elif stated and inlet and stated.value * PRESSURE_SLACK < inlet.value:
        template = _(
            "The shut-off drop is {stated}, but {source} is {value}. With its outlet drained, the "
            "valve must shut against that."
        )
        yield _falls_short("shutoff_low", Level.CAUTION, template, stated, inlet, amount)
    elif conditions.shutoff and not design.lines.text("shutoff_dp"):
        template = _("There is no shut-off drop, so {source} stands for it.")
        said = sentence(template, source=conditions.shutoff.term)
        yield finding("shutoff_assumed", Level.NOTE, ("shutoff_dp",), said)


def _reversed_range(
    design: Design,
    lines: Sequence[Meaning[tuple[Quantity, ...]]],
    size_of: Callable[[Quantity], float],
) -> Iterator[Finding]:
    """`lines` are those of the minimum and of the maximum, or one that holds them both."""
    filled = {each.key: found for each in lines if (found := design.lines.need(each))}
    if len(filled) < len(lines):
        return
    first, last = filled[lines[0].key], filled[lines[-1].key]
    low, high = (
        (first[0], first[-1])
        if len(lines) == 1
        else (min(first, key=size_of), max(last, key=size_of))
    )
    if size_of(low) > size_of(high):
        template = _("{label}: the minimum, {low}, is above the maximum, {high}. Swap them.")
        said = sentence(template, label=Label(lines[0].key), low=as_typed(low), high=as_typed(high))
        yield finding("range_reversed", Level.STOP, tuple(filled), said)


def check_ranges(design: Design) -> Iterator[Finding]:
    """`range_reversed`."""

    def temperature(quantity: Quantity) -> float:
        return celsius(quantity.si)

    def pressure(quantity: Quantity) -> float:
        return bar_gauge(quantity, design.conditions.atmosphere)

    design_range = (meanings.DESIGN_TEMPERATURE_MIN, meanings.DESIGN_TEMPERATURE)
    yield from _reversed_range(design, (meanings.AMBIENT_MIN, meanings.AMBIENT_MAX), temperature)
    yield from _reversed_range(design, design_range, temperature)
    yield from _reversed_range(design, (meanings.SUPPLY_MIN, meanings.SUPPLY_MAX), pressure)
    yield from _reversed_range(design, (meanings.SPRING_RANGE,), pressure)


def _may_leave_cold(design: Design, fluid: str, point: Point, result: Result) -> bool:
    """Of a case whose outlet temperature is not known."""
    if result.kv is None or point.t2 is not None or is_water(fluid):
        return False
    if result.has_warning("flashing"):
        return True
    return (
        result.phase != "liquid" and point.dp is not None and point.dp > design.rules.cooling_drop
    )


def _outlet_unknown(design: Design) -> Finding:
    if design.conditions.design_min:
        template = _(
            "The outlet temperature is not known, and is taken to be above the minimum design one."
        )
        return finding("outlet_assumed", Level.NOTE, _OUTLET_KEYS, sentence(template))
    template = _(
        "The fluid may leave far colder than it came, and with typed properties its outlet "
        "temperature is not known. Enter the minimum design temperature."
    )
    return finding("outlet_cold", Level.CAUTION, _OUTLET_KEYS, sentence(template))


def check_outlet(design: Design) -> Iterator[Finding]:
    """`outlet_cold`: for the coldest outlet, and for one that is not known but may be cold."""
    cases = list(zip(design.fluid_names, design.conditions.points, design.results, strict=True))
    cold = [
        (point.t2, result.freezes)
        for _fluid, point, result in cases
        if point.t1 is not None
        and point.t2 is not None
        and (result.freezes or point.t2 < 0 <= point.t1)
    ]
    if cold:
        t2, freezes = min(cold)
        if freezes:
            template = _(
                "The fluid leaves at {t}, and part of it turns solid. Heat it, or drop less."
            )
        else:
            template = _(
                "The fluid leaves at {t}, where ice or hydrates can form. Dry it, or heat it."
            )
        said = sentence(template, t=design.conditions.temperature_amount(t2))
        keys = ("t1", "fluid", "p1", "p2", "dp")
        yield finding("outlet_cold", Level.CAUTION, keys, said, temperature=t2)
    if any(_may_leave_cold(design, *case) for case in cases):
        yield _outlet_unknown(design)
