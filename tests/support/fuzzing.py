"""Wild text for Hypothesis, and what a result must be whatever was typed."""

import json

from hypothesis import strategies as st

from sizing.units import UNITS

PIECES = [
    *"0123456789.,'-+eE/ \t\n\0\"();[]%°#¼²٣−\u00a0",
    *("1e308", "1e-320", "9" * 40, "000", "nan", "inf", "DN", "Sch", "NPS", "min", "max", "sep="),
    *UNITS,
]
texts = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=8).map("".join)


def assert_sound(result):
    json.dumps(result, allow_nan=False)
    assert bool(result["error"]) != bool(result["kv"] and result["kv"] > 0)
