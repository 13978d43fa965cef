"""The notes of format 1."""

from collections.abc import Iterator, Sequence

from datasheets.sheet.data import Sheet
from datasheets.sheet.figures import per_cent
from datasheets.tags.format_1.case_lines import ENGLISH, case_label, has_assumed_factor
from datasheets.tags.format_1.tag_lines import USUAL_VALUES, in_english
from sizing.constants import ATMOSPHERE
from sizing.messages import Message
from sizing.reading.fields import Fields
from sizing.result import Result

_WARNINGS = {
    "over_rated": "The required flow coefficient exceeds the rated one.",
    "rated_implausible": "The rated flow coefficient is implausible for this size.",
    "below_rangeability": "The flow is below the valve's control range.",
    "flashing": "Flashing service.",
    "choked": "Choked flow with heavy cavitation.",
    "cavitation": "Constant cavitation.",
    "noise": "Sound level above {limit}.",
    "velocity": "Outlet velocity above the limit.",
    "outlet_too_small": "The outlet would be sonic: the body is too small.",
    "dense_phase": "Dense supercritical fluid, sized as a gas.",
    "density_disagrees": "The density disagrees with the other fluid data.",
    "vapour_pressure_disagrees": "The vapour pressure is not the named fluid's.",
    "falling_capacity": "The viscous-flow formulas are unreliable here.",
    "saturation_assumed": "The steam is assumed to be saturated.",
    "no_vapour_pressure": "Choking and cavitation were not checked.",
    "no_valve_size": "Reducers are not accounted for.",
}
_DESCRIPTIONS = {"body_type": "Body type", "flow_direction": "Flow direction", "trim": "Trim type"}


def paragraphs(sheet: Sheet) -> Iterator[str]:
    yield from _warnings(sheet.results)
    yield from _descriptions(sheet)
    yield from _phases(sheet.results)
    yield from _assumptions(sheet.results)
    if sheet.valve and sheet.valve.typical:
        yield "† Typical valve data, not from a maker: to be confirmed by the maker."
    for line in Fields(sheet.values).text("notes").splitlines():
        if line.strip():
            yield " ".join(line.split())


def _worded(warning: Message, template: str) -> str:
    return ENGLISH.say(Message(warning.code, template, warning.params))


def _warnings(results: Sequence[Result]) -> Iterator[str]:
    cases_by_text: dict[str, list[str]] = {}
    for number, result in enumerate(results, start=1):
        for warning in result.warnings:
            if warning.code in _WARNINGS:
                text = _worded(warning, _WARNINGS[warning.code])
                cases_by_text.setdefault(text, []).append(case_label(result) or f"#{number}")
    for text, cases in cases_by_text.items():
        yield text if len(cases) == len(results) else f"[{', '.join(cases)}] {text}"


def _descriptions(sheet: Sheet) -> Iterator[str]:
    for key, label in _DESCRIPTIONS.items():
        own = sheet.valve.description.get(key) if sheet.valve else None
        typed = in_english(key, Fields(sheet.values).text(key)).casefold()
        usual = [english.casefold() for english, _italian in USUAL_VALUES[key]]
        if own and typed in usual and typed != own.casefold():
            yield f"{label}: the sizing is for “{own}”, not for what this line says."


def _phases(results: Sequence[Result]) -> Iterator[str]:
    texts_by_start = {
        "Vapour at the outlet, per cent by mass": [
            ENGLISH.number(per_cent(result.vapour_fraction), 2) for result in results
        ],
        "Line 21 is the liquid. Gas, kg/m³": [
            ENGLISH.number(result.properties.get("gas_density")) for result in results
        ],
    }
    for model in ("homogeneous", "separated"):
        texts_by_start[f"Kv by the {model} model, outside the standard"] = [
            ENGLISH.number(result.kv_by_model.get(model), 3) for result in results
        ]
    for start, texts in texts_by_start.items():
        listed = [
            f"{text} ({case_label(result)})" if len(results) > 1 else text
            for result, text in zip(results, texts, strict=True)
            if text
        ]
        if listed:
            yield f"{start}: {'; '.join(listed)}."


def _assumptions(results: Sequence[Result]) -> Iterator[str]:
    atmospheres = {result.properties.get("atmosphere", ATMOSPHERE) for result in results}
    for atmosphere in atmospheres - {ATMOSPHERE}:
        yield f"Gauge pressures are relative to {ENGLISH.number(atmosphere / 1e3)} kPa."
    if any(each.origin("z") == "assumed" or has_assumed_factor(each) for each in results):
        yield "* Assumed value."
    by_code = {warning.code: warning for result in results for warning in result.warnings}
    if warning := by_code.get("rangeability_assumed"):
        yield _worded(warning, "Rangeability: not given, so {value} was assumed.")
    if names := {result.substance.en for result in results if result.substance}:
        yield f"‡ From CoolProp, for {', '.join(sorted(names))}."
