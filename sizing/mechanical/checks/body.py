"""Whether the body's rating and material stand the conditions."""

from collections.abc import Iterator

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import allowable, meanings
from sizing.mechanical.allowable import ROOM_TEMPERATURE, Bearing
from sizing.mechanical.conditions import Condition
from sizing.mechanical.design import Design
from sizing.mechanical.materials import BUILT_IN, Material
from sizing.mechanical.ratings import USUAL_RATINGS, Rating, System
from sizing.mechanical.reading.quantities import celsius
from sizing.mechanical.reading.ratings import rating_among
from sizing.messages import Label, Message, Several
from sizing.messages import gettext_noop as _

# The usual castings, the plainest first, to name as a cure.
_USUAL = ("A216 WCB", "A352 LCC", "A217 WC6", "A217 WC9", "A217 C12A", "A351 CF8M")


def _higher_rating(design: Design, rating: Rating, pressure: float, temperature: float) -> Message:
    if not design.materials:
        for other in USUAL_RATINGS:
            if (
                other.system is rating.system
                and allowable.most_of_any_material(other, temperature) >= pressure
            ):
                return sentence(_("It takes {rating} at least."), rating=str(other))
        return sentence(_("No rating in the tables holds."))
    holds = allowable.lowest_that_holds(
        design.materials, rating.system, pressure, temperature, design.dn
    )
    if holds:
        return sentence(_("{rating} holds."), rating=str(holds))
    return sentence(_("No rating in the tables holds in this material: choose another."))


def _exceeded(
    design: Design, rating: Rating, bears: Bearing, pressure: Condition, temperature: float
) -> Message:
    if bears.allowable is not None:
        template = _("{body} bears {limit} at {t}; {source} is {p}.")
    elif bears.material:
        template = _("{body} can bear no more than {limit} at {t}; {source} is {p}.")
    else:
        template = _("{body} bears no more than {limit} at {t}, in any material; {source} is {p}.")
    conditions = design.conditions
    materials = Several(tuple(material.name for material in design.materials), " + ")
    return sentence(
        template,
        body=Several((str(rating), materials), " ") if design.materials else str(rating),
        limit=conditions.pressure_amount(bears.at_most),
        t=conditions.temperature_amount(temperature),
        source=pressure.term,
        p=conditions.pressure_amount(pressure.value),
    )


def _not_yet_checked(design: Design) -> Iterator[Finding]:
    """A line that is not understood has its own finding, so this names only the empty ones."""
    conditions = design.conditions
    known = {
        "rating": design.rating,
        "body_material": design.materials,
        "design_pressure": conditions.pressure,
        "design_temperature": conditions.temperature,
    }
    empty = tuple(key for key, value in known.items() if not value and not design.lines.text(key))
    if empty:
        template = _("The rating cannot be checked in full without: {labels}.")
        said = sentence(template, labels=Several(tuple(map(Label, empty))))
        yield finding("rating_unchecked", Level.NOTE, empty, said)


def _against_the_pressure(design: Design, rating: Rating, key: str) -> Iterator[Finding]:
    """`key` is that of the line which names the rating."""
    pressure, hot = design.conditions.pressure, design.conditions.temperature
    if pressure is None:
        return
    temperature = hot.value if hot else ROOM_TEMPERATURE
    bears = allowable.bearing(design.materials, rating, temperature, design.dn)
    keys = (key, "body_material", *pressure.keys, *(hot.keys if hot else ()))
    figures = {"pressure": pressure.value, "temperature": temperature, "limit": bears.at_most}
    if bears.is_exceeded_by(pressure.value):
        said = _exceeded(design, rating, bears, pressure, temperature)
        cure = _higher_rating(design, rating, pressure.value, temperature)
        yield finding("rating_exceeded", Level.STOP, keys, said, cure, **figures)
    elif bears.allowable is None and bears.material:
        template = _(
            "There is no table for {rating} {material} at {t}, so the rating is not checked. Have "
            "the maker confirm it, or add the table to the team's materials."
        )
        t = design.conditions.temperature_amount(temperature)
        said = sentence(template, rating=str(rating), material=bears.material.name, t=t)
        yield finding("not_checked", Level.STOP, keys, said, **figures)


def check_rating(design: Design) -> Iterator[Finding]:
    """`rating_exceeded`; or `not_checked`, where no table shows that the body holds."""
    yield from _not_yet_checked(design)
    rating = design.rating
    if rating is None:
        return
    yield from _against_the_pressure(design, rating, "rating")
    if any(allowable.is_too_high_for(material, rating) for material in design.materials):
        template = _("Grey iron is good for no more than PN 25 or Class 250, but this is {rating}.")
        said = sentence(template, rating=str(rating))
        yield finding("contradiction", Level.CAUTION, ("rating", "body_material"), said)


def check_flanges(design: Design) -> Iterator[Finding]:
    """`rating_exceeded` or a `contradiction`, where the ends name a rating of their own."""
    flanges = rating_among(design.lines.text("ends"))
    if flanges is None or flanges == design.rating:
        return
    yield from _against_the_pressure(design, flanges, "ends")
    if design.rating:
        template = _("The ends are {flanges}, but the rating is {rating}. Confirm both.")
        said = sentence(template, flanges=str(flanges), rating=str(design.rating))
        yield finding("contradiction", Level.CAUTION, ("ends", "rating"), said)


def _other_material(design: Design, coldest: float | None) -> Message:
    """Names a usual casting that takes the whole range from `coldest` in °C, with its rating."""
    pressure, hot = design.conditions.pressure, design.conditions.temperature
    temperatures = [each for each in (coldest, hot.value if hot else None) if each is not None]
    system = design.rating.system if design.rating else System.CLASS
    own = {material.name for material in design.materials}
    for other in (BUILT_IN[name] for name in _USUAL if name not in own):
        if (
            not other.least_temperature
            <= min(temperatures)
            <= max(temperatures)
            <= other.most_temperature
        ):
            continue
        if pressure is None or hot is None:
            return sentence(_("{material} suits."), material=other.name)
        if rating := allowable.lowest_that_holds(
            [other], system, pressure.value, hot.value, design.dn
        ):
            return sentence(
                _("{material} suits, from {rating}."), material=other.name, rating=str(rating)
            )
    return sentence(_("Choose another material with the maker."))


def _ambient_minimum(design: Design) -> Condition | None:
    typed = design.lines.need(meanings.AMBIENT_MIN)
    if not typed:
        return None
    lowest = min(celsius(each.si) for each in typed)
    return Condition(lowest, ("ambient_min",), _("the ambient minimum"))


def _too_cold(design: Design, material: Material, cold: Condition, level: Level) -> Finding:
    limit = material.least_temperature
    template = _("{material} is good down to {limit}; {source} is {t}.")
    said = design.against_limit(template, limit, cold, material=material.name)
    keys = ("body_material", *cold.keys)
    cure = _other_material(design, cold.value)
    return finding(
        "material_too_cold", level, keys, said, cure, limit=limit, temperature=cold.value
    )


def check_material(design: Design) -> Iterator[Finding]:
    """`material_too_hot` and `material_too_cold`. The ambient minimum alone gives a caution."""
    if not design.materials:
        return
    hot, cold = design.conditions.temperature, design.conditions.least_temperature
    material = min(design.materials, key=lambda each: each.most_temperature)
    limit = material.most_temperature
    if hot and hot.value > limit:
        template = _("{material} is good up to {limit}; {source} is {t}.")
        said = design.against_limit(template, limit, hot, material=material.name)
        cure = _other_material(design, cold.value if cold else None)
        keys = ("body_material", *hot.keys)
        yield finding(
            "material_too_hot", Level.STOP, keys, said, cure, limit=limit, temperature=hot.value
        )
    material = max(design.materials, key=lambda each: each.least_temperature)
    ambient = _ambient_minimum(design)
    if cold and cold.value < material.least_temperature:
        yield _too_cold(design, material, cold, Level.STOP)
    elif ambient and ambient.value < material.least_temperature:
        yield _too_cold(design, material, ambient, Level.CAUTION)
