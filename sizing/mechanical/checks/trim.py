"""Whether the packing, the bonnet, the seat and the plug suit the temperatures."""

from collections.abc import Iterator

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.conditions import Condition
from sizing.mechanical.design import Design
from sizing.mechanical.reading.valve_words import (
    LEAKAGE_CLASSES,
    PLUGS,
    Body,
    Bonnet,
    Packing,
    Plug,
    Seat,
)
from sizing.messages import Amount, Message, Term
from sizing.messages import gettext_noop as _
from sizing.valve import RATED_SLACK

# In °C, from vendors' figures.
HOTTEST_PTFE_PACKING = 232.0
HOTTEST_SEAT = {
    Seat.NBR: 100.0,
    Seat.EPDM: 130.0,
    Seat.PTFE: 200.0,
    Seat.FKM: 200.0,
    Seat.PEEK: 250.0,
}
COLDEST_SEAT = {Seat.NBR: -30.0, Seat.EPDM: -40.0, Seat.FKM: -20.0}
COLDEST_STANDARD_BONNET = -30.0
COLDEST_BUT_CRYOGENIC = -101.0
_SEAT_KEYS = ("seat_material", "seat_type")


def check_packing(design: Design) -> Iterator[Finding]:
    """`packing_too_hot`, which an extended bonnet softens to a caution for a while."""
    hot = design.conditions.temperature
    if hot is None or hot.value <= HOTTEST_PTFE_PACKING:
        return
    if design.lines.need(meanings.PACKING) is not Packing.PTFE:
        return
    template = _("PTFE packing is good up to {limit}; {source} is {t}.")
    said = design.against_limit(template, HOTTEST_PTFE_PACKING, hot)
    level = Level.STOP
    cure = _("Use graphite.")
    is_extended = design.lines.need(meanings.BONNET) in (Bonnet.EXTENDED, Bonnet.CRYOGENIC)
    if is_extended and hot.value <= design.rules.extended_ptfe:
        level = Level.CAUTION
        cure = _("Have the maker confirm that the bonnet keeps it cool, or use graphite.")
    keys = ("packing", "bonnet", *hot.keys)
    yield finding("packing_too_hot", level, keys, said, sentence(cure), temperature=hot.value)


def check_gaskets(design: Design) -> Iterator[Finding]:
    """`gaskets_too_hot`, for gaskets that are named as PTFE. Others are the maker's to judge."""
    hot = design.conditions.temperature
    if (
        hot
        and hot.value > HOTTEST_PTFE_PACKING
        and design.lines.peek(meanings.GASKETS) is Packing.PTFE
    ):
        template = _("PTFE gaskets creep above {limit}; {source} is {t}.")
        said = design.against_limit(template, HOTTEST_PTFE_PACKING, hot)
        cure = sentence(_("Use graphite."))
        keys = ("gaskets", *hot.keys)
        yield finding("gaskets_too_hot", Level.CAUTION, keys, said, cure, temperature=hot.value)


def check_bonnet(design: Design) -> Iterator[Finding]:
    """`bonnet_too_cold`."""
    cold = design.conditions.least_temperature
    if cold is None or cold.value >= COLDEST_STANDARD_BONNET:
        return
    bonnet = design.lines.need(meanings.BONNET)
    if design.lines.is_open(meanings.BONNET) or bonnet is Bonnet.CRYOGENIC:
        return
    if cold.value < COLDEST_BUT_CRYOGENIC:
        template = _("Below {limit} the packing needs a cryogenic bonnet; {source} is {t}.")
        said = design.against_limit(template, COLDEST_BUT_CRYOGENIC, cold)
    elif bonnet is Bonnet.STANDARD:
        template = _("Below {limit} the packing needs an extended bonnet; {source} is {t}.")
        said = design.against_limit(template, COLDEST_STANDARD_BONNET, cold)
    else:
        return
    keys = ("bonnet", *cold.keys)
    yield finding("bonnet_too_cold", Level.CAUTION, keys, said, temperature=cold.value)


def _seat_too_hot(design: Design, hot: Condition) -> Iterator[Finding]:
    seats = design.soft_seats
    cure = sentence(_("Use a metal seat, or a polymer that stands it."))
    if Seat.SOFT in seats:
        limit = HOTTEST_SEAT[Seat.PTFE]
        level = Level.STOP if hot.value > max(HOTTEST_SEAT.values()) else Level.CAUTION
        said = design.against_limit(
            _("Few soft seats are good above {limit}; {source} is {t}."), limit, hot
        )
        seat = Seat.SOFT
    else:
        seat = min(seats, key=HOTTEST_SEAT.__getitem__)
        limit = HOTTEST_SEAT[seat]
        level = Level.STOP
        template = _("A seat of {material} is good up to {limit}; {source} is {t}.")
        said = design.against_limit(template, limit, hot, material=str(seat))
    if hot.value > limit:
        keys = (seats[seat], *_SEAT_KEYS, *hot.keys)
        yield finding("seat_too_hot", level, keys, said, cure, temperature=hot.value)


def _seat_too_cold(design: Design, cold: Condition) -> Iterator[Finding]:
    brittle = [seat for seat in design.soft_seats if seat in COLDEST_SEAT]
    seat = max(brittle, key=COLDEST_SEAT.__getitem__, default=None)
    if seat and cold.value < COLDEST_SEAT[seat]:
        template = _("A seat of {material} is good down to {limit}; {source} is {t}.")
        said = design.against_limit(template, COLDEST_SEAT[seat], cold, material=str(seat))
        cure = sentence(_("Use PTFE, or a metal seat."))
        keys = (design.soft_seats[seat], *_SEAT_KEYS, *cold.keys)
        yield finding("seat_too_cold", Level.STOP, keys, said, cure, temperature=cold.value)


def check_seat(design: Design) -> Iterator[Finding]:
    """`seat_too_hot` and `seat_too_cold`, and a `contradiction` between the seat's two lines."""
    hot, cold = design.conditions.temperature, design.conditions.least_temperature
    if hot and hot.value > min(HOTTEST_SEAT.values()):
        design.need_the_seat()
        if design.soft_seats:
            yield from _seat_too_hot(design, hot)
    if cold and cold.value < max(COLDEST_SEAT.values()):
        design.need_the_seat()
        yield from _seat_too_cold(design, cold)
    if design.soft_seats and design.lines.peek(meanings.SEAT_TYPE) == (Seat.METAL,):
        template = _(
            "The seat is said to be metal, but its material is soft. Correct one of the two."
        )
        yield finding(
            "contradiction",
            Level.CAUTION,
            ("seat_type", *design.soft_seats.values()),
            sentence(template),
        )


def check_leakage(design: Design) -> Iterator[Finding]:
    """`leakage_doubtful`. A plug that is not described is taken as balanced if it is in a cage."""
    lines = design.lines
    leakage_class = lines.need(meanings.LEAKAGE_CLASS)
    hot = design.conditions.temperature
    limit = design.rules.balance_seal
    if leakage_class not in LEAKAGE_CLASSES[LEAKAGE_CLASSES.index("IV") :]:
        return
    if hot is None or hot.value <= limit:
        return
    plug = lines.need(meanings.PLUG_BALANCE) or PLUGS.one(lines.text("trim"))
    if plug is Plug.UNBALANCED or (plug is None and not design.has_a_cage):
        return
    template = _(
        "Above {limit} a balanced plug has a graphite seal, which seldom keeps class {name}; "
        "{source} is {t}. Use an unbalanced or a pilot plug, or have the maker confirm."
    )
    sentences = [design.against_limit(template, limit, hot, name=str(leakage_class))]
    if plug is None:
        sentences.append(sentence(_("A plug in a cage is taken as balanced.")))
    keys = ("leakage_class", "plug_balance", "trim", *hot.keys)
    yield finding("leakage_doubtful", Level.CAUTION, keys, *sentences, temperature=hot.value)


def check_rated_kv(design: Design) -> Iterator[Finding]:
    """`over_max_kv`. Before a valve is chosen, the required Kv is the least that it can have."""
    most = design.lines.need(meanings.MAX_RATED_KV)
    kv = design.valve.rated_kv if design.valve else None
    is_rated = kv is not None
    if kv is None:
        kv = max((result.kv for result in design.results if result.kv), default=None)
    if most and kv and (said := over_max_kv(most, kv, is_rated=is_rated)):
        keys = ("max_rated_kv", "rated_kv", "rated_cv", "valve")
        yield finding("over_max_kv", Level.STOP, keys, said, kv=kv)


def over_max_kv(most: float, kv: float, *, is_rated: bool) -> Message | None:
    """The sentence for a rated or a required `kv` above `most`, both in m³/h; None if it is not."""
    if kv <= most * RATED_SLACK:
        return None
    template = _(
        "The relief valve downstream allows {most}, but {source} is {kv}. Choose a smaller "
        "trim, or have the relief case worked again."
    )
    source = Term(_("the rated one") if is_rated else _("the required one"))
    return sentence(template, most=Amount(most, "Kv"), source=source, kv=Amount(kv, "Kv"))


def check_stages(design: Design) -> Iterator[Finding]:
    """A `contradiction` of the number of stages with the trim's words, or with the body."""
    if design.is_multistage and design.lines.peek(meanings.BODY_TYPE) is Body.BUTTERFLY:
        template = _("A butterfly has one stage. Correct its body type, or its stages.")
        keys = ("stages", "body_type", "trim")
        yield finding("contradiction", Level.CAUTION, keys, sentence(template))
    if design.is_multistage and design.valve and design.valve.stages == 1:
        template = _(
            "The trim is described as multistage, but its cavitation and noise are those of a "
            "single stage. Give the valve its number of stages."
        )
        yield finding("contradiction", Level.CAUTION, ("trim", "stages"), sentence(template))
