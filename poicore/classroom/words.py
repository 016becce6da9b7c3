"""Each mechanism's rule in a student's words, as plain text."""

import numpy as np

from poicore.mechanisms.air import Air
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.scenario import Scenario
from poicore.wording import distinct, listed, number, percent


def rule_in_words(rule: Mechanism, scenario: Scenario) -> str:
    names = distinct(scenario.path_names)
    if isinstance(rule, NoMechanism):
        return "Everyone sees all the reports, whichever path they take. You pay for your own trip."
    if isinstance(rule, Air):
        return _air(rule, names)
    if isinstance(rule, Asp):
        return _asp(rule, names)
    return f"The app {rule.summary}."


def _air(rule: Air, names: list[str]) -> str:
    if rule.fixed_round[0] == 0:
        parts = zip(rule.order.undo(rule.brackets)[0], names, strict=True)
        shown = listed([f"{percent(part)} on {name}" for part, name in parts])
        return f"The app hides some of the reports. You see {shown}."
    if len(names) == 2:
        return (
            "The more crowded your path, the fewer reports you see. If 80% of the class take "
            "yours, you see only 20% of them."
        )
    return (
        "The app hides some of the reports. The paths divide them, and as a rule, the more of the "
        "class crowd onto yours, the less you see."
    )


def _asp(rule: Asp, names: list[str]) -> str:
    first_tier = rule.order.undo(rule.ladder - rule.ranked.costs)[0]
    tolls, paid = rule.order.undo(rule.tolls)[0], rule.rewarded[0][rule.order.rank[0]]
    terms = [
        f"on {name} you {'pay' if charge > 0 else 'get'} {number(abs(charge))}"
        for name, charge in zip(names, first_tier + tolls, strict=True)
        if number(charge) != "0"
    ]
    if not terms:
        return "Nothing is hidden, and in this game nobody is charged."
    text = f"Nothing is hidden, but {listed(terms)}."
    if tolls.any():
        pot = "That money" if not np.any(first_tier) else "A pot from the charges"
        text += f" {pot} is shared among those on {listed(np.array(names)[paid].tolist())}."
    return text
