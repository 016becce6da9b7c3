"""Say how a mechanism scores in its worst game, and what that shows of its price of anarchy.

The search ranks games by welfare minus what is hidden, and the paper by welfare alone. So every
sentence here names its measure.
"""

from poicore.formatting import join_with_and, percent
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.mechanisms.air import Air
from poicore.mechanisms.slider_rule import is_slider_rule
from poicore.studies.comparison import broken_assumptions
from poicore.studies.worst_game.explanation import explain_loss, is_lossless
from poicore.studies.worst_game.search import WorstGame


def why_chosen(worst: WorstGame) -> str:
    """Say in what way this is the worst of the games tried."""
    if is_lossless(worst):
        return "This is one of them."
    if _hides_some(worst):
        return "Drivers got least in this one."
    return "Welfare was lowest in this one."


def headline(name: str, worst: WorstGame) -> str:
    """The scoreboard of the worst equilibrium: welfare, and then what drivers get."""
    welfare = percent(worst.welfare_ratio)
    drivers_get = percent(worst.outcome.mean_payoff / worst.optimum.welfare)
    text = f"Under {_label(name)}, welfare is {welfare} of the best possible"
    if drivers_get == welfare:
        return f"{text}."
    if _hides_some(worst):
        return f"{text}. But the app hides PoIs, so drivers get {drivers_get}."
    verb = "keeps some money" if worst.outcome.balance > 0 else "pays in some money"
    return f"{text}. The app {verb}, so drivers get {drivers_get}."


def paragraphs(name: str, worst: WorstGame) -> list[str]:
    """Why the mechanism does badly, its price of anarchy, and any guarantee of the paper's."""
    sentences = [explain_loss(worst)]
    if percent(worst.ratio).startswith("−"):
        sentences.append("A share below 0% means that the trips cost more than the PoIs give.")
    if _has_fixed_access(name, worst) and not is_lossless(worst):
        sentences.append(
            "In this game, so many drivers have the same preferences that AIR fixes the share seen "
            "on a path, however crowded it is."
        )
    texts = [" ".join(sentences).strip(), _price_of_anarchy(name, worst)]
    if guarantee := mechanism(name).guarantee:
        texts.append(_compare_with_guarantee(guarantee, worst))
    return [text for text in texts if text]


def _label(name: str) -> str:
    """The mechanism's label, as it is written inside a sentence."""
    return "your rule" if is_slider_rule(name) else mechanism(name).label


def _hides_some(worst: WorstGame) -> bool:
    """Whether enough is hidden to change a percentage on the page."""
    return percent(worst.ratio) != percent(worst.welfare_ratio)


def _price_of_anarchy(name: str, worst: WorstGame) -> str:
    if is_lossless(worst):
        return (
            f"The search found no game in which {_label(name)} falls short, in welfare or by "
            "hiding PoIs. That is a perfect score, although a search cannot try every game."
        )
    text = (
        "The share of the best possible that is left in the very worst game is called the price of "
        "anarchy."
    )
    bound = f"it is {percent(worst.ratio)} for {_label(name)}, unless a worse game exists"
    if not _hides_some(worst):
        return f"{text} Measured by welfare, as in the paper, {bound}."
    text = f"{text} Measured by what drivers get, {bound}. The paper measures welfare instead"
    if percent(worst.welfare_ratio) == percent(1):
        return f"{text}, and no welfare is lost here."
    return f"{text}, and by that measure it is {percent(worst.welfare_ratio)} or lower."


def _has_fixed_access(name: str, worst: WorstGame) -> bool:
    """Whether the mechanism is AIR or a variant of it, and takes Case 1 in this game."""
    rule = mechanism(name)(Games.of(worst.scenario))
    return isinstance(rule, Air) and rule.parameters(0)["case"] == 1


def _compare_with_guarantee(guarantee: float, worst: WorstGame) -> str:
    """Say what the paper guarantees, and whether that covers this game."""
    promise = (
        f"The paper promises welfare of at least {percent(guarantee)}, if costs are small and all "
        "paths have the same number of PoIs."
    )
    if broken := broken_assumptions(Games.of(worst.scenario)):
        return f"{promise} That does not cover this game, where {join_with_and(broken)}."
    if worst.welfare_ratio < guarantee:
        return f"{promise} This game meets those conditions, so the promise does not always hold."
    return f"{promise} This game meets those conditions, and the promise holds in it."
