"""AIR's rounds on one scenario."""

from dataclasses import dataclass

from poicore.arrays import Floats
from poicore.games import Games
from poicore.mechanisms.air import Air, OwnRoundAir
from poicore.optimum import optimal_welfare
from poicore.results import Outcome, ratio, read_only
from poicore.scenario import Scenario


@dataclass(frozen=True)
class Round:
    path: int  # λ, as a position in the scenario
    case: int
    split: float  # p_λ
    own: float  # the fraction for path λ (in Case 1, also for costlier later paths)
    rest: float  # the fraction for the other later paths


@dataclass(frozen=True, eq=False)
class AirRounds:
    rounds: tuple[Round, ...]
    innermost: tuple[int, ...]  # the paths left when the rounds end
    outcome: Outcome
    utilities: Floats  # u_i
    delivered_share: float  # of the optimum


def solve_air_rounds(scenario: Scenario, own_round: bool = False) -> AirRounds | None:
    """AIR's rounds at its typical equilibrium; None if that was not found."""
    games = Games.of(scenario)
    rule = (OwnRoundAir if own_round else Air)(games)
    profile = rule.typical()
    outcome = Outcome.of(rule.check(profile))
    if outcome is None or profile.split is None:
        return None
    order, fixed, splits = (
        rule.order.order[0].tolist(),
        rule.fixed_round[0],
        profile.split[0].tolist(),
    )
    rounds = [Round(order[at], 2, p, 1 - p, p) for at, p in enumerate(splits[:fixed])]
    if fixed < len(splits):
        own = float(rule.brackets[0, fixed])
        rounds.append(Round(order[fixed], 1, splits[fixed], own, 1 - own))
    share = float(ratio(outcome.delivered, optimal_welfare(games)[0]))
    utilities = read_only(games.utilities(outcome.flow)[0])
    return AirRounds(tuple(rounds), tuple(order[len(rounds) :]), outcome, utilities, share)


def has_fixed_fractions(scenario: Scenario) -> bool:
    """Whether AIR's first round is Case 1, so that access does not depend on the flow at all."""
    return bool(Air(Games.of(scenario)).fixed_round[0] == 0)
