"""The game and each mechanism's rule in a student's words, as plain text."""

import numpy as np

from poicore.arrays import Floats, Mask, log
from poicore.formatting import join_with_and, number, percent, unique_labels
from poicore.mechanisms.air import Air
from poicore.mechanisms.air_lifted import LiftedAir
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.scenario import Scenario

# Students are told that finds overlap if four quarters of the class, counted apart, find this
# fraction more than the whole class does.
MIN_NOTABLE_OVERLAP = 0.05
MAX_NAMED_TYPES = 4
_NO_TERMS = "see all the PoIs and pay no charge"


def instructions(rule: Mechanism, scenario: Scenario) -> list[str]:
    """What a student must know before the first round. It gives away no equilibrium."""
    games = rule.games
    path_names = unique_labels(scenario.path_names)
    pois = games.pois[0]
    richest = int(pois.argmax())
    lines = [
        "You are a driver, and you choose a path in each round. A map app shares the cafés, shops "
        "and sights that any driver finds. These are points of interest (PoIs).",
        "You earn the value of the PoIs that you see, minus the cost of your trip. Your aim is "
        "to earn as much as you can.",
        _describe_types(scenario),
    ]

    def found_on_richest(share: float) -> float:
        return float(games.gathered(np.full_like(games.costs, share))[0, richest])

    on_finding = []
    if (pois == pois[richest]).sum() == 1:
        comparison = "more" if len(path_names) == 2 else "the most"
        on_finding.append(f"{path_names[richest]} has {comparison} to find.")
    found_by_quarter = found_on_richest(0.25)
    found_by_all = found_on_richest(1)
    if 4 * found_by_quarter > (1 + MIN_NOTABLE_OVERLAP) * found_by_all:
        on_finding.append(
            f"A quarter of the class would find {number(found_by_quarter)} PoIs on "
            f"{path_names[richest]}. The whole class would find {number(found_by_all)}, and not "
            "four times as many, because drivers often find the same PoIs."
        )
    if on_finding:
        lines.append(" ".join(on_finding))
    return lines


def _describe_types(scenario: Scenario) -> str:
    """Say which types of driver there are, and what the road picture's weights mean."""
    labels = unique_labels(scenario.type_names)
    names = [name for name, kind in zip(labels, scenario.types, strict=True) if kind.share > 0]
    if len(names) == 1:
        return "A path's weight says how much you like its PoIs."
    count = "two" if len(names) == 2 else len(names)
    listing = f", {join_with_and(names)}" if len(names) <= MAX_NAMED_TYPES else ""
    return (
        f"There are {count} types of driver{listing}, each with its own preferences. Your phone "
        "shows your type. A path's weight says how much the average driver likes its PoIs."
    )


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
    """What each path is known to cost before anyone has chosen, with no final full stop."""
    trips = [f"The trip costs {number(cost)}" for cost in rule.games.costs[0]]
    if isinstance(rule, NoMechanism | Air):
        return trips
    if not isinstance(rule, Asp):
        return [trip + _describe_examples(rule, j) for j, trip in enumerate(trips)]
    phrases = []
    for trip, charge, shares_pot in zip(trips, _charges(rule), _shares_pot(rule), strict=True):
        payments = []
        if number(charge) != "0":
            action = "pay a charge" if charge > 0 else "get a reward"
            payments.append(f"{action} of {number(abs(charge))}")
        if shares_pot:
            payments.append("get a part of what the others pay")
        phrases.append(f"{trip}. You also {join_with_and(payments)}" if payments else trip)
    return phrases


def _describe_examples(rule: Mechanism, path: int) -> str:
    """Sentences to follow a trip's cost, for a rule whose amounts depend on the class's choices.

    They give the amounts when few take the path, and when most do. Empty if there are none.
    """
    when_few = _describe_terms(rule, path, share=0.25)
    when_most = _describe_terms(rule, path, share=0.75)
    if when_few == when_most == _NO_TERMS:
        return ""
    condition = " and the rest spread evenly" if rule.games.paths > 2 else ""
    return (
        f". If 25% of the class take it{condition}, you {when_few}. If 75% take it, you {when_most}"
    )


def _describe_terms(rule: Mechanism, path: int, share: float) -> str:
    """Words to follow "you": the access and the charge when this share takes the path."""
    path_count = rule.games.paths
    flow = np.full((1, path_count), (1 - share) / (path_count - 1))
    flow[0, path] = share
    access, charges = rule.terms(flow, rule.split_at(log(flow)))
    charge = charges[0, path]
    phrases = []
    if percent(access[0, path]) != "100%":
        phrases.append(f"see {percent(access[0, path])} of the PoIs")
    if number(charge) != "0":
        action = "pay a charge" if charge > 0 else "get a reward"
        phrases.append(f"{action} of {number(abs(charge))}")
    return join_with_and(phrases) or _NO_TERMS


def _describe_air(rule: Air, path_names: list[str]) -> str:
    """Explain AIR or lifted AIR. Both rank the paths, and may fix the access from some rank on."""
    is_lifted = isinstance(rule, LiftedAir)
    first_fixed_rank = int(rule.fixed_round[0])  # the last path's rank if no access is fixed
    if first_fixed_rank == 0:
        any_flow = np.full_like(rule.games.costs, 1 / len(path_names))
        access, _ = rule.terms(any_flow, rule.split_at(log(any_flow)))
        phrases = [
            f"{percent(fraction)} on {name}"
            for fraction, name in zip(access[0], path_names, strict=True)
        ]
        return f"Your path decides what share of the PoIs found you see: {join_with_and(phrases)}."
    if len(path_names) == 2 and is_lifted:
        return (
            "Drivers on the emptier path see all the PoIs found. Drivers on the more crowded path "
            "see fewer. If 80% of the class take your path, you see 40% of the PoIs."
        )
    if len(path_names) == 2:
        return (
            "The app hides some of the PoIs found. The more crowded your path is, the fewer you "
            "see. If 80% of the class take your path, you see only 20% of the PoIs."
        )

    ranked_names = [path_names[j] for j in rule.order.order[0]]
    verb = "start with" if is_lifted else "see"
    text = (
        f"The app deals out the PoIs in this order: {', '.join(ranked_names)}. If 80% of the class "
        f"take {ranked_names[0]}, they {verb} 20% of the PoIs, and the later paths divide the "
        "other 80%"
    )
    if first_fixed_rank < len(path_names) - 1:
        first_fixed_name = ranked_names[first_fixed_rank]
        text += f". From {first_fixed_name} on, the paths divide what is left in fixed parts."
    elif is_lifted:
        text += " in the same way."
    else:
        text += (
            " in the same way. So you see nothing if a path before yours is empty, or if there "
            "are paths after yours and all are empty."
        )
    if is_lifted:
        text += " Then every path's share rises by the same amount, until the largest is 100%."
    return text


def _describe_asp(rule: Asp, path_names: list[str]) -> str:
    """Explain ASP: who is charged, and who shares the pot that the charges fill."""
    charges = _charges(rule)
    sharing_paths = join_with_and(np.array(path_names)[_shares_pot(rule)].tolist())
    if all(number(charge) == "0" for charge in charges) and not sharing_paths:
        return "This rule hides nothing, and in this game it charges nobody."
    if len(path_names) == 2:
        return (
            f"This rule hides nothing. Each driver on {path_names[charges.argmax()]} pays a charge "
            f"of {number(charges.max())}. The app divides that money among the drivers on "
            f"{sharing_paths}."
        )
    text = "This rule hides nothing. Some paths have a charge, and others give a reward."
    if sharing_paths:
        text += f" The app also divides a part of the charges among the drivers on {sharing_paths}."
    return text


def _charges(rule: Asp) -> Floats:
    """Each path's charge (k,) before the pot is shared out. A negative one is a reward."""
    ranked_charges = rule.sorted_costs - rule.ranked.costs + rule.tolls
    return rule.order.to_input_order(ranked_charges)[0]


def _shares_pot(rule: Asp) -> Mask:
    """Whether each path's drivers share the pot (k,). With no tolls there is no pot."""
    is_rewarded = rule.rewarded[0][rule.order.rank[0]]
    return is_rewarded & rule.tolls.any()
