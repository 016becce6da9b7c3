"""AIR's rounds on one scenario: which path each round settles, and the access that it gives."""

from dataclasses import dataclass
from typing import Literal

from poicore.arrays import Floats
from poicore.games import Games, PathOrder
from poicore.mechanisms.air import Air, OwnRoundAir
from poicore.mechanisms.air_lifted import LiftedAir
from poicore.results import Outcome, read_only
from poicore.scenario import Scenario


@dataclass(frozen=True)
class AirRound:
    """One round of AIR, which sets path λ against all the later paths.

    In Case 2 each side's fraction of the information is the other side's share of drivers. In
    Case 1 the fractions are fixed, and no round follows.
    """

    path: int  # λ, as an index into the scenario's paths
    case: Literal[1, 2]
    split: float  # p_λ: of the drivers left in this round, the share who take path λ
    own_fraction: float  # for path λ (in Case 1, also for costlier later paths)
    rest_fraction: float  # for the other later paths
    access_before: float  # the share of all PoIs found that the earlier rounds leave to this one

    @property
    def access_after(self) -> float:
        """The share of all PoIs found that a Case 2 round leaves for the later paths."""
        return self.access_before * self.rest_fraction


@dataclass(frozen=True, eq=False)
class AirRounds:
    """All of AIR's rounds at its typical equilibrium, and that equilibrium."""

    rounds: tuple[AirRound, ...]
    remaining_paths: tuple[int, ...]  # the paths left when the rounds end
    outcome: Outcome
    utilities: Floats  # u_i, (m,): what full access is worth to each type
    lifted: Outcome | None  # the same flow under lifted AIR; None in the own-round reading

    @property
    def path_order(self) -> list[int]:
        """The index of every path, in the order in which the rounds reach them."""
        return [air_round.path for air_round in self.rounds] + list(self.remaining_paths)


def paper_order(scenario: Scenario) -> list[int]:
    """The paths' indices by falling weight or, if there are two, with the costlier first."""
    order: list[int] = PathOrder.of_the_paper(Games.of(scenario)).order[0].tolist()
    return order


def solve_air_rounds(scenario: Scenario, own_round: bool = False) -> AirRounds | None:
    """Find AIR's typical equilibrium and the rounds behind it, or None if it was not found.

    With `own_round`, a path's access is its own round's fraction, not the product over all rounds.
    """
    games = Games.of(scenario)
    rule = OwnRoundAir(games) if own_round else Air(games)
    proposal = rule.typical()
    outcome = Outcome.of(rule.check(proposal))
    if outcome is None or proposal.split is None:
        return None
    path_order = paper_order(scenario)
    rounds = _list_rounds(rule, path_order, splits=proposal.split[0].tolist())
    return AirRounds(
        rounds=tuple(rounds),
        remaining_paths=tuple(path_order[len(rounds) :]),
        outcome=outcome,
        utilities=read_only(games.utilities(outcome.flow)[0]),
        lifted=None if own_round else Outcome.of(LiftedAir(games).check(proposal)),
    )


def _list_rounds(rule: Air, path_order: list[int], splits: list[float]) -> list[AirRound]:
    """List the rounds, up to the one that takes Case 1 if any does. `splits` has each one's p_λ."""
    rounds = []
    access_left = 1.0
    for index, split in enumerate(splits):
        is_fixed = index == rule.fixed_round[0]
        own_fraction = float(rule.fixed_fractions[0, index]) if is_fixed else 1 - split
        air_round = AirRound(
            path=path_order[index],
            case=1 if is_fixed else 2,
            split=split,
            own_fraction=own_fraction,
            rest_fraction=1 - own_fraction,
            access_before=access_left,
        )
        rounds.append(air_round)
        if is_fixed:
            break
        access_left = air_round.access_after
    return rounds
