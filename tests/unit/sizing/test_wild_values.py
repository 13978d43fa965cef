"""Whatever is typed gives a value or a refusal, never another exception."""

from math import isfinite

from hypothesis import given, settings
from hypothesis import strategies as st

from sizing.keys import KEYS
from sizing.reading.fields import Fields
from tests.support.cases import GAS, WATER, size
from tests.support.fuzzing import assert_sound, texts


@settings(max_examples=1500)
@given(st.sampled_from([key for key in KEYS.values() if key.numeric]), texts)
def test_a_quantity_is_a_finite_number_or_a_problem_of_its_field(key, text):
    fields = Fields({key.name: text})
    quantity = fields.quantity(key.name) if key.kind else fields.number(key.name)
    if quantity is None:
        assert [problem.key for problem in fields.problems] == [key.name] * bool(text.strip())
    else:
        assert isfinite(getattr(quantity, "value", quantity))


@settings(max_examples=600)
@given(st.sampled_from([WATER, GAS]), st.sampled_from(list(KEYS)), texts)
def test_a_case_with_one_wild_value(case, key, text):
    assert_sound(size(case | {key: text}))
