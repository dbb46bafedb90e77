"""A paint under 1% of its mix is named, and gets no range of amounts."""

import pytest

from paintmix import expected_error

WHITE = "Titanium White"
BLUE = "Prussian Blue"
OCHRE = "Yellow Ochre"


@pytest.mark.parametrize("model", ["pigment", "gslc-rgb"])
def test_a_trace_has_no_range_and_the_other_paints_keep_theirs(model):
    expected = expected_error([WHITE, OCHRE, BLUE], [300, 40, 1], model=model)
    assert [name for name, _, _ in expected.amounts] == [OCHRE]
    assert expected.traces == (BLUE,)
    assert expected.doubted_paint == BLUE


def test_the_advice_calls_a_trace_a_guess_and_not_a_pure_tube():
    expected = expected_error([WHITE, BLUE], [400, 1])
    assert expected.amounts == ()
    assert expected.advice.startswith("These paints")
    assert expected.advice.endswith(f"{BLUE} is only a trace and its amount is a guess, so add it little by little.")


def test_a_paint_just_over_one_percent_has_a_range():
    expected = expected_error([WHITE, BLUE], [95, 1])
    ((name, low, high),) = expected.amounts
    assert name == expected.doubted_paint == BLUE
    assert low < 1 < high
    assert expected.traces == ()
