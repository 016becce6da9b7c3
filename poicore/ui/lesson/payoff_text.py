"""Put the student's payoff in the class game into words, as sums that can be checked by hand."""

import math

import numpy as np

from poicore.formatting import number
from poicore.studies.lesson.class_game import (
    SUNSET,
    WILSHIRE,
    SplitOutcome,
    class_game,
    preferences,
)

PATH_NAMES = ("Sunset", "Wilshire")  # as the lesson's sentences call them
_MIN_PRINTED_AMOUNT = 0.5  # anything smaller would be printed as 0


def format_amount(value: float) -> str:
    """An amount as a whole number. An empty path can offer an infinite one: "a fortune"."""
    if not math.isfinite(value):
        return "a fortune"
    return number(round(value))


def type_name(outcome: SplitOutcome) -> str:
    """Your type at this outcome, as in "a Tourist"."""
    return class_game().type_names[outcome.your_type].removesuffix("s")


def explain_value(outcome: SplitOutcome, driver: str) -> str:
    """Work out the value of all the PoIs found to a `driver`, such as "you" or "a Diner"."""
    your_preferences = preferences(outcome.your_type)
    on_sunset, on_wilshire = (number(value) for value in your_preferences)
    poi_counts = [round(found) for found in outcome.gathered]
    total = round(float(np.dot(your_preferences, outcome.gathered)))
    total_of_printed_counts = round(float(np.dot(your_preferences, poi_counts)))
    equals = "=" if total_of_printed_counts == total else "≈"
    return (
        f"To {driver}, each PoI on Sunset has a value of {on_sunset}, and each on Wilshire "
        f"{on_wilshire}. So the PoIs found give {on_sunset} × {number(poi_counts[SUNSET])} + "
        f"{on_wilshire} × {number(poi_counts[WILSHIRE])} {equals} {number(total)}."
    )


def payoff_breakdown(outcome: SplitOutcome, j: int) -> str:
    """Your payoff on path j as a sum of whole numbers, such as "797 from PoIs − 450 cost".

    If rounding keeps the sum from matching the printed payoff, it begins with "≈".
    """
    utility = round(outcome.utility[j])
    terms = _rounded_terms(outcome, j)
    rounding_error = 0.0
    if math.isfinite(outcome.payoff[j]):
        rounding_error = round(outcome.payoff[j]) - utility - sum(terms.values())

    text = f"{format_amount(utility)} from PoIs"
    if "hidden" in terms:
        # This term is printed nowhere else, so it can absorb the error.
        terms["hidden"] += rounding_error
    elif rounding_error:
        text = f"≈ {text}"

    for label, amount in terms.items():
        if amount != 0:
            sign = "+" if amount > 0 else "−"
            text += f" {sign} {format_amount(abs(amount))} {label}"
    return text


def _rounded_terms(outcome: SplitOutcome, j: int) -> dict[str, float]:
    """What is added to your utility on path j to give your payoff, by label, in whole numbers.

    Terms that are too small to print are left out.
    """
    money_label = "charge" if outcome.charge[j] > 0 else "reward"
    exact_terms = {
        "hidden": (outcome.access[j] - 1) * outcome.utility[j],
        "cost": -outcome.cost[j],
        money_label: -outcome.charge[j],
    }
    terms = {}
    for label, amount in exact_terms.items():
        if abs(amount) >= _MIN_PRINTED_AMOUNT:
            terms[label] = float(np.round(amount))  # the builtin refuses an infinite reward
    return terms
