"""What a check, an approval and an issue sign: values by their keys, never the sheet's words.

A stored signature is compared with the values listed again by the same version. So never change
what a version lists, or how it rounds: add a version.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from common.cache_keys import digest
from datasheets.models import Tag
from datasheets.sheet.drafts import bare_sheet
from datasheets.sheet.inputs import TagInput
from datasheets.tags.format_1.digest import is_hash_of
from sizing.result import Result
from sizing.valve import Valve

Values = dict[str, object]

_DESCRIPTION = ("maker", "body_type", "trim", "flow_direction", "torque_factors")
_PROPERTIES = (
    "t1", "atmosphere", "density", "viscosity", "vapour_pressure", "critical_pressure",
    "molar_mass", "gamma", "z", "gas_fraction", "gas_density",
)  # fmt: skip
# These say what the valve must stand. The other warnings are advice on the inputs.
_CONDITIONS = (
    "over_rated", "below_rangeability", "flashing", "choked", "cavitation", "noise", "velocity",
    "outlet_too_small",
)  # fmt: skip
_QUIETEST = 50  # dB(A); the sheet gives no figure under it


def _rounded(value: float | None, pattern: str) -> str | None:
    """As finely as the sheet prints it, so that a change which nobody can see is none."""
    return None if value is None else format(value, pattern)


def _of_valve(valve: Valve, given: TagInput) -> Values:
    described = {key: valve.description.get(key) for key in _DESCRIPTION if key not in given.values}
    return described | {
        "model": valve.model,
        "size": valve.size and valve.size.label,
        "rated_kv": _rounded(valve.rated_kv, ".4g"),
        "characteristic": valve.characteristic and valve.characteristic.value,
        "rangeability": _rounded(valve.rangeability, ".4g"),
        "rated_degrees": _rounded(valve.rated_degrees, ".4g"),
        "typical": valve.typical,
        "stages": valve.stages if valve.stages > 1 else None,
    }


def _of_result(result: Result) -> Values:
    """In SI."""
    noise = None if result.noise_dba is None else max(result.noise_dba, _QUIETEST)
    plate = result.plate
    return {
        "errors": sorted(problem.code for problem in result.problems),
        "conditions": [code for code in _CONDITIONS if result.has_warning(code)],
        "phase": result.phase,
        "mass_flow": _rounded(result.mass_flow, ".4g"),
        "p1": _rounded(result.p1, ".4g"),
        "p2": _rounded(result.p2, ".4g"),
        "dp": _rounded(result.dp, ".4g"),
        **{key: _rounded(result.properties.get(key), ".4g") for key in _PROPERTIES},
        "kv": _rounded(result.kv, ".3g"),
        "kv_homogeneous": _rounded(result.kv_by_model.get("homogeneous"), ".3g"),
        "kv_separated": _rounded(result.kv_by_model.get("separated"), ".3g"),
        "travel": _rounded(result.travel, ".1f"),
        "choking_factor": _rounded(result.xt if result.phase == "gas" else result.fl, ".3f"),
        "fp": _rounded(result.fp, ".3f"),
        "regime": result.regime,
        "choked": result.choked,
        "cavitation": result.cavitation,
        "vapour_fraction": _rounded(result.vapour_fraction, ".2g"),
        "velocity": _rounded(result.velocity, ".3g"),
        "noise": _rounded(noise, ".0f"),
        "plate_dp": _rounded(plate.dp, ".3g") if plate else None,
        "plate_cavitation": plate.cavitation if plate else None,
    }


def _of_project(given: TagInput) -> Values:
    """What the sheet prints of the project's."""
    noise_limit = None if "noise_limit" in given.values else given.limits.noise
    return {**given.title_block, "noise_limit": _rounded(noise_limit, ".4g")}


def _of_acceptances(given: TagInput, results: Sequence[Result]) -> Values:
    """The stops that are signed for. An open one cannot be, so a new check withdraws nothing."""
    accepted = given.specification(results).accepted_stops if given.acceptances else []
    return {
        digest(acceptance.code, acceptance.basis): acceptance.reason
        for _stop, acceptance in accepted
    }


def _parts(given: TagInput, results: Sequence[Result]) -> Iterator[tuple[str, Values]]:
    yield "tag", dict(given.values)
    for number, point in enumerate(given.points, start=1):
        yield f"case/{number}", dict(point)
    if valve := given.valve:
        yield "valve", _of_valve(valve, given)
    for number, result in enumerate(results, start=1):
        yield f"result/{number}", _of_result(result)
    yield "project", _of_project(given)
    yield "accepted", _of_acceptances(given, results)


def _flat(parts: Iterable[tuple[str, Values]]) -> Values:
    """Such as "tag/packing" and "result/1/kv". A field that is new, and empty, adds nothing."""
    return {
        f"{part}/{key}": value
        for part, values in parts
        for key, value in values.items()
        if value not in (None, "", [])
    }


def _version_1(given: TagInput, results: Sequence[Result]) -> Values:
    """What format 1's hash leaves out. The upgrade noted these as they then were."""
    return _flat([("project", _of_project(given)), ("accepted", _of_acceptances(given, results))])


def _version_2(given: TagInput, results: Sequence[Result]) -> Values:
    return _flat(_parts(given, results))


_VERSIONS: dict[int, Callable[[TagInput, Sequence[Result]], Values]] = {
    1: _version_1,
    2: _version_2,
}


def signature_of(given: TagInput, results: Sequence[Result]) -> dict[str, Any]:
    version = max(_VERSIONS)
    return {"version": version, "values": _VERSIONS[version](given, results)}


def is_outdated(tag: Tag, given: TagInput, results: Sequence[Result]) -> bool:
    """The tag is signed, but for other values than these."""
    if tag.state == Tag.State.DRAFT:
        return False
    if tag.signed and _VERSIONS[tag.signed["version"]](given, results) != tag.signed["values"]:
        return True
    if tag.signed_hash:
        return not is_hash_of(tag.signed_hash, bare_sheet(given, results))
    return not tag.signed
