"""Say why a mechanism does badly in its worst game, in sentences that hold for any such game."""

from poicore.formatting import number, percent
from poicore.games import Games
from poicore.results import Outcome
from poicore.studies.worst_game.search import WorstGame

MIN_LOSSLESS_RATIO = 0.995  # from this share of the optimum up, which reads 100%, nothing is lost
MIN_SHORTFALL = 0.01  # the least share of drivers missing from a path that is worth a sentence
_SMALL_LOSS = 0.02  # as a share of the optimum; a smaller loss is not divided into causes
_NEGLIGIBLE_PAYOFF = 1e-6  # as a part of the game's scale


def is_lossless(worst: WorstGame) -> bool:
    """Whether even this game scores the optimum, as nearly as a page's percentages can show."""
    return worst.ratio > MIN_LOSSLESS_RATIO


def explain_loss(worst: WorstGame) -> str:
    """Say where drivers are missing, why none moves there, and what most of the loss is.

    The text is empty if nothing is lost.
    """
    if is_lossless(worst):
        return ""
    games = Games.of(worst.scenario)
    misplaced_drivers = _describe_misplaced_drivers(worst, games)
    if worst.ratio > 1 - _SMALL_LOSS:
        return misplaced_drivers
    greatest_loss = _describe_greatest_loss(worst, games)
    return f"{misplaced_drivers} {greatest_loss}".strip()


def _describe_misplaced_drivers(worst: WorstGame, games: Games) -> str:
    """Say which path has too many drivers, and why none moves to the path that has too few.

    The text is empty if the flow is nearly the optimum's.
    """
    flow = worst.outcome.flow
    best_flow = worst.optimum.flow
    surplus = flow - best_flow
    crowded = int(surplus.argmax())
    neglected = int(surplus.argmin())
    if -surplus[neglected] < MIN_SHORTFALL:
        return ""
    names = worst.scenario.path_names
    consequences = _describe_move(worst.outcome, games, origin=crowded, destination=neglected)
    return (
        f"{percent(flow[crowded])} of drivers take {names[crowded]}, but it would be best if "
        f"{percent(best_flow[crowded])} did. A driver who switched to {names[neglected]} would "
        f"{consequences}, so nobody switches."
    )


def _describe_move(outcome: Outcome, games: Games, origin: int, destination: int) -> str:
    """What a driver who changed paths would see and pay, in words that follow "would".

    The driver is of the type that is most common on the path `origin`.
    """
    driver_type = outcome.flow_by_type[:, origin].argmax()
    utility = games.utilities(outcome.flow[None])[0, driver_type]
    extra_utility = (outcome.access[destination] - outcome.access[origin]) * utility
    prices = games.costs[0] + outcome.charge
    extra_price = prices[destination] - prices[origin]
    negligible = _NEGLIGIBLE_PAYOFF * games.scale[0]

    if abs(extra_utility) > negligible:
        sees = f"see PoIs worth {_more_or_less(extra_utility)}"
    else:
        sees = "gain nothing in PoIs"
    if abs(extra_price) > negligible:
        pays = f"pay {_more_or_less(extra_price)}"
    else:
        pays = "pay the same amount"
    return f"{sees} and {pays}"


def _more_or_less(difference: float) -> str:
    """A difference in words, such as "12 more" or "12 less"."""
    direction = "more" if difference > 0 else "less"
    return f"{number(abs(difference))} {direction}"


def _describe_greatest_loss(worst: WorstGame, games: Games) -> str:
    """Say which of the three ways to fall short of the optimum costs most."""
    flow = worst.outcome.flow
    best_flow = worst.optimum.flow
    missed_pois = (games.gathered(best_flow) - games.gathered(flow))[0]
    losses = {
        "PoIs that nobody finds": games.weights[0] @ missed_pois,
        "PoIs that the app hides": worst.outcome.withheld,
        "the cost of needless detours": games.costs[0] @ (flow - best_flow),
    }
    greatest = max(losses, key=lambda cause: losses[cause])
    return f"The largest loss comes from {greatest}."
