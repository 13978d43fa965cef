"""The notes of a sheet: what a maker must know, then what the engineer wrote."""

from collections.abc import Callable, Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from datasheets.sheet import figures
from datasheets.sheet.checks import sheet_warnings
from datasheets.sheet.content import ASSUMED, LOOKED_UP, TYPICAL, is_assumed
from datasheets.sheet.data import Sheet
from sizing.constants import ATMOSPHERE
from sizing.fluid import TwoPhaseModel
from sizing.messages import Message
from sizing.reading.fields import Fields
from sizing.result import Result

# The warnings that bear on what is bought, in a few words. The rest stay on the tag's page.
FOR_THE_MAKER = {
    "over_rated": gettext_noop("The required flow coefficient exceeds the rated one."),
    "rated_implausible": gettext_noop("The rated flow coefficient is implausible for this size."),
    "below_rangeability": gettext_noop("The flow is below the valve's control range."),
    "flashing": gettext_noop("Flashing service."),
    "choked": gettext_noop("Choked flow with heavy cavitation."),
    "cavitation": gettext_noop("Constant cavitation."),
    "noise": gettext_noop("Sound level above {limit}."),
    "velocity": gettext_noop("Outlet velocity above the limit."),
    "outlet_too_small": gettext_noop("The outlet would be sonic: the body is too small."),
    "dense_phase": gettext_noop("Dense supercritical fluid, sized as a gas."),
    "density_disagrees": gettext_noop("The density disagrees with the other fluid data."),
    "vapour_pressure_disagrees": gettext_noop("The vapour pressure is not the named fluid's."),
    "falling_capacity": gettext_noop("The viscous-flow formulas are unreliable here."),
    "saturation_assumed": gettext_noop("The steam is assumed to be saturated."),
    "no_vapour_pressure": gettext_noop("Choking and cavitation were not checked."),
    "no_valve_size": gettext_noop("Reducers are not accounted for."),
}


def _with_cases(sheet: Sheet, remark: figures.Remark, text: str) -> str:
    cases = figures.cases_of(remark, sheet.results)
    return f"[{cases}] {text}" if cases else text


def _briefly(warning: Message) -> Message:
    """Without figures that differ by case, so that one note serves them all."""
    params = warning.params if warning.code == "noise" else {}
    return Message(warning.code, FOR_THE_MAKER[warning.code], params)


def program_notes(sheet: Sheet) -> Iterator[str]:
    results, formatter = sheet.results, sheet.preferences.formatter()
    if not results:
        yield _("Not sized: no operating point has been entered.")
    for remark in figures.remarks((result.problems for result in results), formatter):
        yield _with_cases(sheet, remark, _("Not sized.") + " " + remark.text)
    briefly = (
        [_briefly(w) for w in result.warnings if w.code in FOR_THE_MAKER] for result in results
    )
    for remark in figures.remarks(briefly, formatter):
        yield _with_cases(sheet, remark, remark.text)
    yield from (
        formatter.say(w) for w in sheet_warnings(sheet.values, sheet.valve) if w.code != "no_unit"
    )
    yield from _phases(sheet)
    yield from _assumptions(sheet)


def _phases(sheet: Sheet) -> Iterator[str]:
    """What the lines have no place for: each figure is given for the cases in their order."""
    formatter = sheet.preferences.formatter()

    def listed(text: Callable[[Result], str]) -> str:
        texts = ((figures.case_label(r.case), text(r)) for r in sheet.results)
        found = [(case, value) for case, value in texts if value]
        return "; ".join(
            f"{value} ({case})" if len(sheet.results) > 1 else value for case, value in found
        )

    if shares := listed(
        lambda r: formatter.number(r.vapour_fraction and 100 * r.vapour_fraction, 2)
    ):
        yield _("Vapour at the outlet, per cent by mass: %(values)s.") % {"values": shares}
    if densities := listed(lambda r: formatter.number(r.properties.get("gas_density"))):
        yield _("Line 21 is the liquid. Gas, kg/m³: %(values)s.") % {"values": densities}
    for model in TwoPhaseModel:
        if values := listed(lambda r: formatter.flow_coefficient(r.kv_by_model.get(model))):  # noqa: B023
            words = {"kv": formatter.coefficient, "model": _(model.value), "values": values}
            yield _("%(kv)s by the %(model)s model, outside the standard: %(values)s.") % words


def _assumptions(sheet: Sheet) -> Iterator[str]:
    results, formatter = sheet.results, sheet.preferences.formatter()
    for air in {result.properties.get("atmosphere", ATMOSPHERE) for result in results} - {
        ATMOSPHERE
    }:
        yield _("Gauge pressures are relative to %(air)s kPa.") % {
            "air": formatter.number(air / 1e3)
        }
    if any(
        is_assumed(result, key)
        for result in results
        for key in ("z", figures.choking_factor(result)[0])
    ):
        yield f"{ASSUMED} " + _("Assumed value.")
    for result in results:
        if assumed := [w for w in result.warnings if w.code == "rangeability_assumed"]:
            yield formatter.say(assumed[0])
            break
    if named := {r.substance.say(formatter.language) for r in results if r.substance}:
        yield f"{LOOKED_UP} " + _("From CoolProp, for %(name)s.") % {
            "name": ", ".join(sorted(named))
        }
    if sheet.valve and sheet.valve.typical:
        yield f"{TYPICAL} " + _(
            "Typical valve data, not from a maker: to be confirmed by the maker."
        )


def engineer_notes(sheet: Sheet) -> list[str]:
    text = Fields(sheet.values).text("notes")
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]
