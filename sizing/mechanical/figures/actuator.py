"""The actuator's figures: the forces or the torque that are needed, and the margin."""

from sizing.findings import sentence
from sizing.mechanical.actuator.stem_lines import read_stem
from sizing.mechanical.actuator.strength import Strength, newton_metres, newtons
from sizing.mechanical.actuator.torque import read_torque
from sizing.mechanical.design import Design
from sizing.mechanical.figures.figure import Figure
from sizing.messages import Amount, Message, Several, Term
from sizing.messages import gettext_noop as _

_SOURCE = _("After Emerson's Control Valve Handbook, through public transcriptions.")


def _bar(pressure: float) -> Amount:
    return Amount(pressure, "bar")


def closing_force(design: Design) -> Figure | None:
    """In N."""
    read = read_stem(design)
    if read is None:
        return None
    stem = read.stem
    given = sentence(
        _("D = {d}, A = {area}, a stem of {stem} with A_s = {section}, P = {p}, Δp_s = {dp}."),
        d=Amount(stem.seat, "mm", 3),
        area=Amount(stem.area, "mm²"),
        stem=Amount(stem.stem, "mm", 3),
        section=Amount(stem.stem_area, "mm²", 3),
        p=_bar(stem.pressure),
        dp=_bar(stem.shutoff),
    )
    seating = sentence(
        _(
            "Seating = max(P − Δp_s, 0) A_s + q π D + friction = {seating}, with q = {q} and a "
            "friction of {friction}."
        ),
        seating=newtons(stem.seating),
        q=Amount(stem.seat_load, "N/mm", 3),
        friction=newtons(stem.friction),
    )
    if stem.tends_to_close:
        formula = _("The flow tends to close the plug: Δp_s A_s + seating.")
    else:
        formula = _("The flow is taken to open the plug: Δp_s max(A, A_s) + seating.")
    return Figure(stem.closing, (given, seating, sentence(formula), sentence(_SOURCE)))


def opening_force(design: Design) -> Figure | None:
    """In N."""
    read = read_stem(design)
    if read is None:
        return None
    if read.stem.tends_to_close:
        formula = _("Δp_s max(A − A_s, 0) + friction.")
    else:
        formula = _("The packing's friction alone.")
    return Figure(float(read.stem.opening), (sentence(formula),))


def needed_torque(design: Design) -> Figure | None:
    """In N·m."""
    torque = read_torque(design)
    if torque is None:
        return None
    factors = torque.factors
    breakout = sentence(
        _("Breakout = a Δp_s + b = {a} × {dp} + {b} = {torque}."),
        a=Amount(factors.a),
        dp=_bar(torque.shutoff),
        b=Amount(factors.b),
        torque=newton_metres(torque.breakout),
    )
    running = sentence(
        _("In the worst case, c min(1, h / 0.75) min(Δp, Δp_choked) = {torque}, with c = {c}."),
        torque=newton_metres(torque.running),
        c=Amount(factors.c),
    )
    return Figure(float(torque.needed), (breakout, running, *torque.assumptions))


def _source_of_the_force(strength: Strength) -> Message:
    diaphragm, supply = strength.diaphragm, strength.supply
    if diaphragm is None or supply is None:
        return sentence(_("The typed figure is taken as the least over the stroke."))
    own = {"area": Amount(diaphragm.area, "cm²"), "supply": _bar(supply.lowest)}
    if diaphragm.springs is None:
        return sentence(_("{area}, double acting, at the lowest supply of {supply}."), **own)
    return sentence(
        _("{area} with springs of {springs}, “{position}” without air, at a supply of {supply}."),
        springs=Several(tuple(map(_bar, diaphragm.springs)), " … "),
        position=Term(str(diaphragm.fails)),
        **own,
    )


def actuator_margin(design: Design) -> Figure | None:
    """The least ratio of what the actuator gives to what is needed."""
    strength = Strength(design)
    if strength.weakest is None:
        return None
    ratios = (
        sentence(
            _("It gives {given} {place}, for {needed}: {margin}."),
            given=strength.amount(effort.given),
            place=Term(effort.place),
            needed=strength.amount(effort.needed),
            margin=Amount(effort.margin, figures=3),
        )
        for effort in strength.efforts
    )
    return Figure(strength.weakest.margin, (_source_of_the_force(strength), *ratios))
