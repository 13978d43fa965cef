"""The body's figures: allowable pressure, shell test and face to face."""

from bisect import bisect_left
from math import ceil

from sizing.findings import sentence
from sizing.mechanical import allowable, meanings
from sizing.mechanical.design import Design
from sizing.mechanical.figures.figure import Figure, RatingChart, RatingLine
from sizing.mechanical.materials import Material
from sizing.mechanical.ratings import Rating, RatingCurve, System
from sizing.mechanical.reading.valve_words import Body, Ends, read_ends
from sizing.mechanical.tables import face_to_face as lengths
from sizing.messages import Amount, Message
from sizing.messages import gettext_noop as _

SHELL_TEST_FACTOR = 1.5
GLOBE_PNS = range(10, 41)
HIGHEST_WAFER = {System.PN: 40, System.CLASS: 300}  # above it, a butterfly has a longer body


def _bar(value: float) -> Amount:
    return Amount(value, "bar")


def _degrees(value: float) -> Amount:
    return Amount(value, "°C")


def _source(material: Material, rating: Rating) -> Message:
    if rating in dict(material.own_ratings):
        named = f"{material.name} ({material.source})" if material.source else material.name
        return sentence(_("From the team's own table for {material}."), material=named)
    if rating.system is System.PN:
        template = _("From EN 1092-1, through a public transcription.")
    elif "iron" in material.class_group:
        template = _("From one maker's table for irons.")
    else:
        template = _("From ASME B16.34 before 2025, group {group}, through public transcriptions.")
    return sentence(template, group=material.class_group)


def _between_rows(curve: RatingCurve, temperature: float) -> Message:
    after = bisect_left(curve.temperatures, temperature)
    if after == len(curve.temperatures):
        return sentence(_("The table ends at {t}."), t=_degrees(curve.temperatures[-1]))
    high = {"p2": _bar(curve.pressures[after]), "t2": _degrees(curve.temperatures[after])}
    if after == 0 or curve.temperatures[after] == temperature:
        return sentence(_("The table's row for {t2} has {p2}."), **high)
    low = {"p1": _bar(curve.pressures[after - 1]), "t1": _degrees(curve.temperatures[after - 1])}
    return sentence(_("Linear between {p1} at {t1} and {p2} at {t2}."), **low, **high)


def allowable_pressure(design: Design) -> Figure | None:
    """In bar gauge, at the temperature T."""
    rating, hot = design.rating, design.conditions.temperature
    if rating is None or hot is None or design.conditions.is_temperature_unclear:
        return None
    bears = allowable.bearing(design.materials, rating, hot.value, design.dn)
    if bears.allowable is None or bears.curve is None or bears.material is None:
        return None
    template = _("{rating} {material} at {t}, which is {source}.")
    at = sentence(
        template,
        rating=str(rating),
        material=bears.material.name,
        t=_degrees(hot.value),
        source=hot.term,
    )
    working = (at, _between_rows(bears.curve, hot.value), _source(bears.material, rating))
    return Figure(round(bears.allowable, 9), working)


def shell_test(design: Design) -> Figure | None:
    """In bar gauge: 1.5 times the cold rating, which for a class is rounded up to a whole bar."""
    rating = design.rating
    if rating is None or (rating.system is System.CLASS and not design.materials):
        return None
    curves = [allowable.curve_of(material, rating, design.dn) for material in design.materials]
    if None in curves:
        return None
    cold = min((curve.cold for curve in curves if curve), default=float(rating.number))
    pressure = round(SHELL_TEST_FACTOR * cold, 9)
    factor = Amount(SHELL_TEST_FACTOR)
    if rating.system is System.PN:
        template = _("{factor} × {cold}, the cold rating (EN 12266-1).")
    else:
        pressure = float(ceil(pressure))
        template = _("{factor} × {cold}, the cold rating, rounded up to a whole bar (ASME B16.34).")
    return Figure(pressure, (sentence(template, factor=factor, cold=_bar(cold)),))


def _lengths_for(
    body: Body | None, ends: Ends | None, rating: Rating | None
) -> tuple[dict[int, int], str]:
    """By DN, with the template that says what they are of. Empty if there is no such table."""
    if body is Body.BUTTERFLY and ends is Ends.WAFER:
        if rating is None or rating.number <= HIGHEST_WAFER[rating.system]:
            return lengths.WAFER_BUTTERFLY, _(
                "A DN{dn} wafer butterfly of the short series (EN 558)."
            )
    elif body is Body.GLOBE and ends in (Ends.RAISED_FACE, Ends.FLANGED) and rating:
        if rating.system is System.CLASS:
            template = _("A DN{dn} {rating} globe with raised-face flanges (ISA-75.08.01).")
            return lengths.GLOBE_BY_CLASS.get(rating.number, {}), template
        if rating.number in GLOBE_PNS:
            return lengths.GLOBE_PN_10_TO_40, _(
                "A DN{dn} {rating} globe with raised-face flanges (EN 558)."
            )
    return {}, ""


def face_to_face(design: Design) -> Figure | None:
    """In mm, for a raised-face flanged globe or a wafer butterfly."""
    lines = design.lines
    ends = lines.peek(meanings.ENDS)
    if ends is Ends.FLANGED or not lines.text("ends"):
        ends = read_ends(lines.text("rating")) or ends  # as in "300 RF"
    table, template = _lengths_for(lines.peek(meanings.BODY_TYPE), ends, design.rating)
    if design.dn not in table:
        return None
    said = sentence(template, dn=str(design.dn), rating=str(design.rating))
    return Figure(float(table[design.dn]), (said,))


def _line_of(design: Design, rating: Rating, temperature: float) -> RatingLine | None:
    """Between the material's limits, where the table reaches them."""
    bears = allowable.bearing(design.materials, rating, temperature, design.dn)
    curve, material = bears.curve, bears.material
    if curve is None or material is None:
        return None
    first = material.least_temperature
    last = min(material.most_temperature, curve.temperatures[-1])
    inner = (each for each in curve.temperatures if first < each < last)
    points = [(each, curve.at_most(each)) for each in (first, *inner, last)]
    return RatingLine(f"{rating} {material.name}", points)


def rating_chart(design: Design) -> RatingChart | None:
    """None without a table, or without a design point that is beyond doubt."""
    conditions = design.conditions
    rating, pressure, hot = design.rating, conditions.pressure, conditions.temperature
    if rating is None or pressure is None or hot is None:
        return None
    if conditions.is_pressure_unclear or conditions.is_temperature_unclear:
        return None
    own = _line_of(design, rating, hot.value)
    if own is None:
        return None
    lines = [own]
    if allowable.bearing(design.materials, rating, hot.value, design.dn).is_exceeded_by(
        pressure.value
    ):
        holds = allowable.lowest_that_holds(
            design.materials, rating.system, pressure.value, hot.value, design.dn
        )
        if holds and (higher := _line_of(design, holds, hot.value)):
            lines.append(higher)
    return RatingChart(lines, (hot.value, pressure.value))
