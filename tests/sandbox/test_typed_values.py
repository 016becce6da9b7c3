"""A value typed beside a slider is read as people write it, or refused with the slider's range."""

import pytest

from poicore import InputError
from poicore.sandbox.sliders import find_slider
from poicore.sandbox.typed_values import read_typed_value
from tests.support.drafts import DEFAULT_DRAFT


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("max_cost", " 37.5 ", 37.5),
        ("max_cost", "37,5", 37.5),
        ("max_cost", "0,125", 0.125),
        ("drivers", "2,345", 2345),
        ("drivers", "12\u00a0000", 12_000),
        ("cheapest_weight", "33", 0.33),
        ("cheapest_weight", "100 %", 1),
        ("share0", "12.5%", 12.5),
        ("paths", "3", 3),
    ],
)
def test_a_number_is_read_in_the_units_that_its_slider_shows(key, text, value):
    assert read_typed_value(find_slider(DEFAULT_DRAFT, key), text) == value


@pytest.mark.parametrize(
    ("key", "text", "wanted"),
    [
        *(
            ("max_cost", text, "a number from 0 to 500")
            for text in ["", "abc", "-1", "501", "nan", "inf", "1e2", "5%", "1,2,3", "1 2", "²"]
        ),
        ("paths", "2.5", "a whole number from 2 to 12"),
        ("drivers", "2.000", "a whole number from 100 to 20,000"),
        ("top_weight", "0.5", "a number from 20% to 100%"),
    ],
)
def test_a_bad_value_is_refused_with_what_the_slider_needs(key, text, wanted):
    with pytest.raises(InputError, match=wanted):
        read_typed_value(find_slider(DEFAULT_DRAFT, key), text)
