"""Why a mechanism does badly in its worst game, in sentences that hold for any witness."""

from poicore.formatting import number, percent
from poicore.games import Games
from poicore.studies.worst_game.search import WorstGame

AS_GOOD = 0.9995  # a share from which nothing is said to be lost
MISPLACED = 0.01  # the least shortfall of drivers on a path that is worth a sentence


def why_it_fails(witness: WorstGame) -> str:
    """Where drivers are missing, why none moves there, and what most of the loss is."""
    if witness.ratio >= AS_GOOD:
        return "Even here, it delivers as much as the optimum."
    games = Games.of(witness.scenario)
    return f"{_misplaced(witness, games)} {_greatest_loss(witness, games)}".strip()


def _misplaced(witness: WorstGame, games: Games) -> str:
    outcome = witness.outcome
    best = witness.optimum.flow
    surplus = outcome.flow - best
    crowded = int(surplus.argmax())
    neglected = int(surplus.argmin())
    if -surplus[neglected] < MISPLACED:
        return ""
    names = witness.scenario.path_names
    where = (
        f"{percent(outcome.flow[crowded])} of drivers take {names[crowded]}, where the optimum "
        f"sends {percent(best[crowded])}."
    )

    kind = outcome.flow_by_type[:, crowded].argmax()
    utility = games.utilities(outcome.flow[None])[0, kind]
    gain = (outcome.access[neglected] - outcome.access[crowded]) * utility
    price = games.costs[0] + outcome.charge
    dearer = price[neglected] - price[crowded]
    slack = 1e-6 * games.scale[0]
    if abs(gain) > slack:
        seen = f"see PoIs worth {number(abs(gain))} {'more' if gain > 0 else 'less'}"
    else:
        seen = "get no more from the PoIs"
    if abs(dearer) > slack:
        paid = f"pay {number(abs(dearer))} {'more' if dearer > 0 else 'less'} in all"
    else:
        paid = "pay the same in all"
    return f"{where} One who moved to {names[neglected]} would {seen} and {paid}, so nobody does."


def _greatest_loss(witness: WorstGame, games: Games) -> str:
    flow = witness.outcome.flow
    best = witness.optimum.flow
    missed = (games.gathered(best) - games.gathered(flow))[0]
    losses = {
        "PoIs that nobody finds": games.weights[0] @ missed,
        "PoIs that the rule hides": witness.outcome.withheld,
        "fuel that the optimum would save": games.costs[0] @ (flow - best),
    }
    return f"The greatest loss is {max(losses, key=losses.__getitem__)}."
