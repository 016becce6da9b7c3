"""Put the student's payoff in the class game into words, as sums that can be checked by hand."""

import math

import numpy as np

from poicore.formatting import number
from poicore.studies.lesson.class_game import SplitOutcome, class_game, tastes

MIN_PRINTED_AMOUNT = 0.5  # anything smaller would be printed as 0


def format_amount(value: float) -> str:
    """An amount as a whole number. An empty path can offer an infinite one: "a fortune"."""
    if not math.isfinite(value):
        return "a fortune"
    return number(round(value))


def payoff_heading(outcome: SplitOutcome, verb: str) -> str:
    """The heading of the two payoff bars, which works out what the PoIs found are worth to you.

    It ends with "You" and the `verb`, such as "would earn".
    """
    type_name = class_game().type_names[outcome.your_type].removesuffix("s")
    your_tastes = tastes(outcome.your_type)
    poi_counts = [round(found) for found in outcome.gathered]
    products = [
        f"{number(taste)} × {number(count)}"
        for taste, count in zip(your_tastes, poi_counts, strict=True)
    ]
    total = round(float(np.dot(your_tastes, outcome.gathered)))
    total_of_printed_counts = round(float(np.dot(your_tastes, poi_counts)))
    equals = "=" if total_of_printed_counts == total else "≈"
    return (
        f"To you, a {type_name}, these PoIs are worth {' + '.join(products)} {equals} "
        f"{number(total)}. You {verb}:"
    )


def payoff_breakdown(outcome: SplitOutcome, j: int) -> str:
    """Your payoff on path j as a sum of whole numbers, such as "797 from PoIs − 450 fuel".

    If rounding keeps the sum from matching the printed payoff, it begins with "≈".
    """
    utility = round(outcome.utility[j])
    terms = _rounded_terms(outcome, j)
    rounding_error = 0.0
    if math.isfinite(outcome.payoff[j]):
        rounding_error = round(outcome.payoff[j]) - utility - sum(terms.values())

    text = f"{format_amount(utility)} from PoIs"
    if "withheld" in terms:
        # This term is printed nowhere else, so it can absorb the error.
        terms["withheld"] += rounding_error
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
        "withheld": (outcome.access[j] - 1) * outcome.utility[j],
        "fuel": -outcome.cost[j],
        money_label: -outcome.charge[j],
    }
    terms = {}
    for label, amount in exact_terms.items():
        if abs(amount) >= MIN_PRINTED_AMOUNT:
            terms[label] = float(np.round(amount))  # the builtin refuses an infinite reward
    return terms
