"""The game and each mechanism's rule in a student's words, as plain text."""

import numpy as np

from poicore.arrays import Floats, Mask
from poicore.formatting import join_with_and, number, percent, unique_labels
from poicore.mechanisms.air import Air
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.scenario import Scenario

NOTABLE_OVERLAP = 0.05


def instructions(rule: Mechanism, scenario: Scenario) -> list[str]:
    """What a student must know before the first round. It gives away no equilibrium."""
    games = rule.games
    names = unique_labels(scenario.path_names)
    pois = games.pois[0]
    richest = int(pois.argmax())
    lines = [
        "Each round, pick a path. You pay for your own trip.",
        "Drivers find points of interest (PoIs) along their path, and share them. You gain from "
        "the PoIs found on any path, whoever found them.",
    ]
    if (pois == pois[richest]).sum() == 1:
        degree = "more" if len(names) == 2 else "most"
        lines.append(f"{names[richest]} has {degree} to find.")

    def found_by(share: float) -> float:
        return float(games.gathered(np.full_like(games.costs, share))[0, richest])

    few, everyone = found_by(0.25), found_by(1)
    if 4 * few > (1 + NOTABLE_OVERLAP) * everyone:
        lines.append(
            f"Drivers on one path often find the same PoIs. On {names[richest]}, a quarter of the "
            f"class finds {number(few)}, but the whole class only {number(everyone)}."
        )
    return lines


def rule_in_words(rule: Mechanism, scenario: Scenario) -> str:
    names = unique_labels(scenario.path_names)
    if isinstance(rule, NoMechanism):
        return "Everyone sees all the PoIs found, whichever path they take. You pay for your trip."
    if isinstance(rule, Air):
        return _air(rule, names)
    if isinstance(rule, Asp):
        return _asp(rule, names)
    return f"The app {rule.summary}."


def path_terms(rule: Mechanism) -> list[str]:
    """What each path is known to cost before anyone has chosen."""
    trips = [f"The trip costs {number(cost)}" for cost in rule.games.costs[0]]
    if not isinstance(rule, Asp):
        return trips
    terms = []
    for trip, charge, paid in zip(trips, *_charges(rule), strict=True):
        verb = "pay a charge" if charge > 0 else "get a reward"
        money = [f"{verb} of {number(abs(charge))}"] * (number(charge) != "0")
        money += ["share the pot"] * int(paid)
        terms.append(f"{trip}; you {join_with_and(money)}" if money else trip)
    return terms


def _air(rule: Air, names: list[str]) -> str:
    fixed = int(rule.fixed_round[0])
    if fixed == 0:
        parts = zip(rule.order.undo(rule.brackets)[0], names, strict=True)
        shown = join_with_and([f"{percent(part)} on {name}" for part, name in parts])
        return f"The app hides some of the PoIs found. You see {shown}."
    if len(names) == 2:
        return (
            "The more crowded your path, the fewer of the PoIs found you see. If 80% of the "
            "class take yours, you see only 20% of them."
        )
    queue = [names[j] for j in rule.order.order[0]]
    text = (
        f"The app deals out the PoIs in this order: {', '.join(queue)}. If 80% of the class "
        f"take {queue[0]}, they see 20%, and the later paths divide the other 80%"
    )
    if fixed < len(names) - 1:
        return f"{text}. From {queue[fixed]} on, they divide what is left in fixed parts."
    return (
        f"{text} in the same way. So you see nothing if a path before yours is empty, or if there "
        "are paths after yours and all are empty."
    )


def _charges(rule: Asp) -> tuple[Floats, Mask]:
    """Each path's charge before the pot is shared out, and the paths that share it."""
    fixed = rule.order.undo(rule.ladder - rule.ranked.costs + rule.tolls)[0]
    return fixed, rule.rewarded[0][rule.order.rank[0]] & rule.tolls.any()


def _asp(rule: Asp, names: list[str]) -> str:
    charges, paid = _charges(rule)
    sharers = join_with_and(np.array(names)[paid].tolist())
    if all(number(charge) == "0" for charge in charges) and not sharers:
        return "Nothing is hidden, and in this game nobody is charged."
    if len(names) == 2:
        return (
            f"Nothing is hidden, but each seat on {names[charges.argmax()]} pays "
            f"{number(charges.max())} into a pot, which those on {sharers} share."
        )
    text = "Nothing is hidden, but paths carry charges and rewards."
    return (
        f"{text} Those on {sharers} also share a pot, which the others fund." if sharers else text
    )
