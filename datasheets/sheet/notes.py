"""The notes of a sheet: what a maker must know, then what the engineer wrote."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from datasheets import figures
from datasheets.sheet.content import ASSUMED, TYPICAL, is_assumed
from datasheets.sheet.sources import Sheet
from sizing.constants import ATMOSPHERE
from sizing.messages import Message
from sizing.reading.fields import Fields

# The warnings that bear on what is bought, in a few words. The rest stay on the tag's page.
FOR_THE_MAKER = {
    "over_rated": gettext_noop("The required flow coefficient exceeds the rated one."),
    "below_rangeability": gettext_noop("The flow is below the valve's control range."),
    "choked": gettext_noop("Choked flow."),
    "no_vapour_pressure": gettext_noop("Choking and cavitation were not checked."),
    "no_valve_size": gettext_noop("Reducers are not accounted for."),
    "not_turbulent": gettext_noop("Viscous flow is not accounted for."),
}


def _with_cases(sheet: Sheet, remark: figures.Remark, text: str) -> str:
    cases = figures.cases_of(remark, sheet.results)
    return f"[{cases}] {text}" if cases else text


def program_notes(sheet: Sheet) -> Iterator[str]:
    results, voice = sheet.results, sheet.preferences.voice()
    if not results:
        yield _("Not sized: no operating point has been entered.")
    for remark in figures.remarks((result.problems for result in results), voice):
        yield _with_cases(sheet, remark, _("Not sized.") + " " + remark.text)
    briefly = (
        [Message(w.code, FOR_THE_MAKER[w.code]) for w in result.warnings if w.code in FOR_THE_MAKER]
        for result in results
    )
    for remark in figures.remarks(briefly, voice):
        yield _with_cases(sheet, remark, remark.text)
    yield from _assumptions(sheet)


def _assumptions(sheet: Sheet) -> Iterator[str]:
    results, voice = sheet.results, sheet.preferences.voice()
    for air in {result.properties.get("atmosphere", ATMOSPHERE) for result in results} - {
        ATMOSPHERE
    }:
        yield _("Gauge pressures are above %(air)s kPa.") % {"air": voice.number(air / 1e3)}
    if any(
        is_assumed(result, key)
        for result in results
        for key in ("z", figures.choking_factor(result)[0])
    ):
        yield f"{ASSUMED} " + _("Assumed value.")
    for result in results:
        if assumed := [w for w in result.warnings if w.code == "rangeability_assumed"]:
            yield voice.say(assumed[0])
            break
    if sheet.valve and sheet.valve.typical:
        yield f"{TYPICAL} " + _(
            "Typical valve data, not from a maker: to be confirmed by the maker."
        )


def engineer_notes(sheet: Sheet) -> list[str]:
    text = Fields(sheet.values).text("notes")
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]
