"""The sums that the lesson prints beside a payoff add up."""

import re

import pytest

from poicore.studies.lesson import predictions
from poicore.ui.lesson import scene


def signed_numbers(text):
    """The whole numbers in a text, each negative if a minus sign comes before it."""
    numbers = []
    for minus, digits in re.findall(r"(− ?)?([\d,]+)", text):
        size = int(digits.replace(",", ""))
        numbers.append(-size if minus else size)
    return numbers


def test_the_sums_from_pois_to_welfare_add_up():
    nobody_on_sunset = scene.for_prediction("selfish", revealed=True)["frames"][0]
    assert "0.6 × 0 + 0.4 × 1,992 = 797" in nobody_on_sunset["you"]
    facts = predictions.answer("selfish").facts
    assert facts["tourists_earn"] == "797"
    assert facts["diners_earn"] == "199"
    assert facts["selfish"] == "498"


@pytest.mark.parametrize("key", ["selfish", "air", "asp", "basins"])
def test_each_printed_payoff_is_the_sum_of_its_printed_parts(key):
    frames = scene.for_prediction(key, revealed=True)["frames"]
    for frame in frames[1:]:  # an empty Sunset may pay "a fortune", which is no number
        for road in frame["roads"]:
            (payoff,) = signed_numbers(road["payoff"])
            error = abs(sum(signed_numbers(road["sum"])) - payoff)
            expected_error = 1 if road["sum"].startswith("≈") else 0
            assert error == expected_error
