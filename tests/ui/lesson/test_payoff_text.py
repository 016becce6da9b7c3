"""The sums that the lesson prints beside a payoff add up."""

import re

import pytest

from poicore.studies.lesson import predictions
from poicore.studies.lesson.every_split import no_mech_equilibrium
from poicore.ui.lesson import payoff_text


def signed_numbers(text):
    """The whole numbers in a text, each negative if a minus sign comes before it."""
    numbers = []
    for minus, digits in re.findall(r"(− ?)?([\d,]+)", text):
        size = int(digits.replace(",", ""))
        numbers.append(-size if minus else size)
    return numbers


def test_the_value_of_the_pois_is_worked_out():
    assert "0.6 × 0 + 0.4 × 1,992 = 797" in payoff_text.explain_value(no_mech_equilibrium(), "you")


@pytest.mark.parametrize("key", ["selfish", "air", "asp", "basins"])
def test_each_printed_payoff_is_the_sum_of_its_printed_parts(key):
    outcomes = list(predictions.prediction_steps()[key].outcomes)
    for outcome in outcomes[1:]:  # an empty Sunset may pay "a fortune", which is no number
        for j, payoff in enumerate(outcome.payoff):
            breakdown = payoff_text.payoff_breakdown(outcome, j)
            error = abs(sum(signed_numbers(breakdown)) - round(payoff))
            expected_error = 1 if breakdown.startswith("≈") else 0
            assert error == expected_error
