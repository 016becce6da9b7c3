"""The game and each mechanism's rule in a student's words, as plain text."""

import numpy as np

from poicore.arrays import Floats, Mask
from poicore.formatting import join_with_and, number, percent, unique_labels
from poicore.mechanisms.air import Air
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.scenario import Scenario

# Students are told that finds overlap if four quarters of the class, counted apart, find this
# fraction more than the whole class does.
MIN_NOTABLE_OVERLAP = 0.05


def instructions(rule: Mechanism, scenario: Scenario) -> list[str]:
    """What a student must know before the first round. It gives away no equilibrium."""
    games = rule.games
    path_names = unique_labels(scenario.path_names)
    pois = games.pois[0]
    richest = int(pois.argmax())
    lines = [
        "Each round, pick a path. You pay for your own trip.",
        "Drivers find points of interest (PoIs) along their path, and share them. You gain from "
        "the PoIs found on any path, whoever found them.",
    ]
    if (pois == pois[richest]).sum() == 1:
        comparison = "more" if len(path_names) == 2 else "most"
        lines.append(f"{path_names[richest]} has {comparison} to find.")

    def found_on_richest(share: float) -> float:
        return float(games.gathered(np.full_like(games.costs, share))[0, richest])

    found_by_quarter = found_on_richest(0.25)
    found_by_all = found_on_richest(1)
    if 4 * found_by_quarter > (1 + MIN_NOTABLE_OVERLAP) * found_by_all:
        lines.append(
            f"Drivers on one path often find the same PoIs. On {path_names[richest]}, a quarter of "
            f"the class finds {number(found_by_quarter)}, but the whole class only "
            f"{number(found_by_all)}."
        )
    return lines


def describe_rule(rule: Mechanism, scenario: Scenario) -> str:
    """Explain what the mechanism does in this scenario, in a few sentences."""
    path_names = unique_labels(scenario.path_names)
    if isinstance(rule, NoMechanism):
        return "Everyone sees all the PoIs found, whichever path they take. You pay for your trip."
    if isinstance(rule, Air):
        return _describe_air(rule, path_names)
    if isinstance(rule, Asp):
        return _describe_asp(rule, path_names)
    return f"The app {rule.summary}."


def describe_path_costs(rule: Mechanism) -> list[str]:
    """A phrase for each path, saying what it is known to cost before anyone has chosen."""
    trips = [f"The trip costs {number(cost)}" for cost in rule.games.costs[0]]
    if not isinstance(rule, Asp):
        return trips
    phrases = []
    for trip, charge, shares_pot in zip(trips, _charges(rule), _shares_pot(rule), strict=True):
        payments = []
        if number(charge) != "0":
            action = "pay a charge" if charge > 0 else "get a reward"
            payments.append(f"{action} of {number(abs(charge))}")
        if shares_pot:
            payments.append("share the pot")
        phrases.append(f"{trip}; you {join_with_and(payments)}" if payments else trip)
    return phrases


def _describe_air(rule: Air, path_names: list[str]) -> str:
    """Explain AIR, which ranks the paths and fixes their access from some rank on, or never."""
    first_fixed_rank = int(rule.fixed_round[0])  # the last path's rank if no access is fixed
    if first_fixed_rank == 0:
        access = rule.order.to_input_order(rule.fixed_fractions)[0]
        phrases = [
            f"{percent(fraction)} on {name}"
            for fraction, name in zip(access, path_names, strict=True)
        ]
        return f"The app hides some of the PoIs found. You see {join_with_and(phrases)}."
    if len(path_names) == 2:
        return (
            "The more crowded your path, the fewer of the PoIs found you see. If 80% of the "
            "class take yours, you see only 20% of them."
        )
    ranked_names = [path_names[j] for j in rule.order.order[0]]
    opening = (
        f"The app deals out the PoIs in this order: {', '.join(ranked_names)}. If 80% of the class "
        f"take {ranked_names[0]}, they see 20%, and the later paths divide the other 80%"
    )
    if first_fixed_rank < len(path_names) - 1:
        first_fixed_name = ranked_names[first_fixed_rank]
        return f"{opening}. From {first_fixed_name} on, they divide what is left in fixed parts."
    return (
        f"{opening} in the same way. So you see nothing if a path before yours is empty, or if "
        "there are paths after yours and all are empty."
    )


def _describe_asp(rule: Asp, path_names: list[str]) -> str:
    """Explain ASP: who is charged, and who shares the pot that the charges fill."""
    charges = _charges(rule)
    sharing_paths = join_with_and(np.array(path_names)[_shares_pot(rule)].tolist())
    if all(number(charge) == "0" for charge in charges) and not sharing_paths:
        return "Nothing is hidden, and in this game nobody is charged."
    if len(path_names) == 2:
        return (
            f"Nothing is hidden, but each seat on {path_names[charges.argmax()]} pays "
            f"{number(charges.max())} into a pot, which those on {sharing_paths} share."
        )
    text = "Nothing is hidden, but paths carry charges and rewards."
    if sharing_paths:
        text += f" Those on {sharing_paths} also share a pot, which the others fund."
    return text


def _charges(rule: Asp) -> Floats:
    """Each path's charge (k,) before the pot is shared out. A negative one is a reward."""
    ranked_charges = rule.sorted_costs - rule.ranked.costs + rule.tolls
    return rule.order.to_input_order(ranked_charges)[0]


def _shares_pot(rule: Asp) -> Mask:
    """Whether each path's drivers share the pot (k,). With no tolls there is no pot."""
    is_rewarded = rule.rewarded[0][rule.order.rank[0]]
    return is_rewarded & rule.tolls.any()
