"""Compares what is typed of a valve with the catalogue valve that it gives way to."""

from math import isclose

from sizing.constants import KV_PER_CV
from sizing.reading.curve import read_curve
from sizing.reading.fields import Fields
from sizing.reading.sizes import read_valve_size
from sizing.reading.trim import characteristic_of, fd_of_trim
from sizing.valve import Catalogue, Valve

SAME_AS_CATALOGUE = 0.005  # relative, for a typed value to agree with the model's own
TRIM_KEYS = ("holes", "orifice_area", "wetted_perimeter")


def agrees(fields: Fields, key: str, valve: Valve, catalogue: Catalogue) -> bool:
    """Whether what is typed in that field is what the catalogue's valve has anyway."""
    if key == "valve_size":
        size = read_valve_size(fields)
        return size is not None and valve.size is not None and size.dn == valve.size.dn
    if key == "characteristic":
        typed = characteristic_of(fields.text(key))
        return typed is not None and typed == valve.characteristic
    if key == "style":
        style = catalogue.style(fields.text(key))
        return style is not None and style.description.items() <= valve.description.items()
    if key == "curve":
        curve = read_curve(fields)
        return curve is not None and curve == valve.curve
    if key in TRIM_KEYS:
        return _is_same(fd_of_trim(fields), valve.fd)
    if key == "rated_cv":
        return _is_same(fields.number(key), valve.rated_kv and valve.rated_kv / KV_PER_CV)
    return _is_same(fields.number(key), getattr(valve, key))


def _is_same(typed: float | None, own: float | None) -> bool:
    if typed is None or own is None:
        return False
    return isclose(typed, own, rel_tol=SAME_AS_CATALOGUE)
