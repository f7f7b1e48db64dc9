import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coneviz.basics.errors import InputError
from coneviz.course.answers import readings

SPELLINGS = {
    4: ["4x", "4 ×", "x4", "×4", "4 times", "4-fold", "2^2", "2²", "2*2", "2 x 2", "about 4", "4."],
    math.sqrt(0.5): ["√2/2", "1/√2", "sqrt(2)/2", "sqrt 0.5", "sin 45°", "cos(π/4)", "2^-0.5"],
    160: ["160°", "160 degrees", "180 − 20", "1.6×10²", "1.6 x 10^2"],
    -0.25: ["−¼", "-1/4", "-2^-2", "-25 %"],
    10_000: ["10 000", "1e4", "1/0.01^2"],
    2 * math.sqrt(3): ["2√3", "√12"],
}


@pytest.mark.parametrize("value", SPELLINGS)
def test_a_number_may_be_written_as_on_paper(value):
    for text in SPELLINGS[value]:
        assert readings(text) == [pytest.approx(value)], text


@pytest.mark.parametrize("text", ["√-1", "9^9^9", "(1", "1 2", "x", "inf", "__import__", "1" * 101])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="Type a number"):
        readings(text)


@settings(max_examples=300)
@given(st.text("0123456789.,+-*/^()√π%°²ex sincotaqr", max_size=12) | st.text())
def test_any_text_gives_finite_numbers_or_a_message(text):
    try:
        assert all(map(math.isfinite, readings(text)))
    except InputError as error:
        assert "Type a number" in str(error)
