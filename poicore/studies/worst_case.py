"""Search for the game on which a mechanism does worst: an upper bound on its price of anarchy.

The search keeps to the paper's assumptions: one curve for all paths, and costs that differ but
stay within 1% of U(1).
"""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.optimum import optimal_welfare
from poicore.results import ratio
from poicore.scenario import Path, Scenario, UserType
from poicore.solver import equilibrium

POPULATION = 24
MAX_ROUNDS = 200
_TYPES, _POIS = 2, 1000


@dataclass(frozen=True)
class WorstCase:
    scenario: Scenario
    welfare_share: float  # of the optimum, at the worst equilibrium
    rounds: int  # the same seed and number of rounds give the same game


def _scenario(genes: Floats, paths: int) -> Scenario:
    """A game from numbers in [0, 1]. The maps are steep, since bad games lie at the extremes."""
    crowding, dearness, share = genes[:3].tolist()
    curve = Coverage(round(_POIS * 10 ** (3.3 * crowding - 2)))
    full = curve.value(np.ones(1), np.full(1, _POIS), np.full(1, curve.users))[0]
    untied = 0.99 * genes[3 : 3 + paths] + 0.01 * np.arange(paths) / paths
    costs = (untied * full * 10 ** (-2 - 2 * dearness)).round(9).tolist()
    table = (100 * normalised(genes[3 + paths :].reshape(_TYPES, paths) ** 4)).round(2).tolist()
    shares = round(100 * share), 100 - round(100 * share)
    return Scenario(
        [Path(f"Path {j + 1}", cost, _POIS) for j, cost in enumerate(costs)],
        [UserType(f"Type {i + 1}", shares[i], row) for i, row in enumerate(table)],
        curve,
    )


def find_worse_case(
    name: str,
    paths: int,
    seed: int,
    seconds: float,
    max_rounds: int = MAX_ROUNDS,
    progress: Callable[[float], object] = lambda fraction: None,
) -> WorstCase | None:
    """Mutate the worst game so far, with some fresh draws each round, until time is up."""
    random, started = np.random.default_rng(seed), time.monotonic()
    population = random.random((POPULATION, 3 + paths + _TYPES * paths))
    champion, record, rounds = population[0], np.inf, 0
    while rounds < max_rounds:
        games = Games.of(*(_scenario(genes, paths) for genes in population))
        worst = equilibrium(mechanism(name)(games), "worst")
        ratios = np.nan_to_num(ratio(worst.welfare, optimal_welfare(games)), nan=np.inf)
        if ratios.min() < min(record, 2):
            champion, record = population[ratios.argmin()], float(ratios.min())
        rounds, spent = rounds + 1, time.monotonic() - started
        progress(min(max(spent / seconds, rounds / max_rounds), 1))
        if spent * (rounds + 1) / rounds > seconds:  # the next round would overrun
            break
        steps = random.normal(size=population.shape) * random.choice(
            [0.03, 0.15, 0.5], (POPULATION, 1)
        )
        population = np.clip(champion + steps * (random.random(population.shape) < 0.5), 0, 1)
        population[:4] = random.random(population[:4].shape)
    return WorstCase(_scenario(champion, paths), record, rounds) if record < np.inf else None
