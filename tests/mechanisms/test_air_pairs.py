"""AIR's worst equilibrium, where it uses just two of the paths."""

from itertools import combinations

import numpy as np
import pytest

from poicore import Power, load_scenario, solve
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.solver import equilibrium_of_each
from tests.support.locations import ROOT
from tests.support.oracle import Model, build_scenario
from tests.support.sampling import sampled

GRID = np.linspace(0, 1, 1001)[1:-1]


def lopsided_game(rng):
    """Three paths with high costs, and three types that each care for little but one path."""
    costs = rng.uniform(0, 700, 3)
    pois = rng.integers(1500, 4000, 3)
    return build_scenario(costs, pois, rng.random(3), rng.dirichlet([0.15] * 3, 3) + 1e-9)


def least_delivered_on_grid(name, scenario):
    """The least that any equilibrium on two paths delivers, to within a cell of the grid.

    A cell holds an equilibrium if the demand for the first path crosses its flow there, and the
    third path tempts nobody at either end.
    """
    games = Games.of(scenario)
    shares = games.shares[0]
    rule = mechanism(name)(games.take([0] * len(GRID)))
    least = np.inf
    for first, second in combinations(range(3), 2):
        flows = np.zeros((len(GRID), 3))
        flows[:, first] = GRID
        flows[:, second] = 1 - GRID
        payoffs = rule.payoffs(flows)
        earned = payoffs[:, :, [first, second]].max(axis=2)
        untempted = (earned == payoffs.max(axis=2)).all(axis=1)
        oversubscribed = (payoffs[:, :, first] > payoffs[:, :, second]) @ shares > GRID
        crosses = (oversubscribed[1:] != oversubscribed[:-1]) & untempted[1:] & untempted[:-1]
        delivered = earned @ shares
        least = np.maximum(delivered[1:], delivered[:-1])[crosses].min(initial=least)
    return least


@pytest.mark.parametrize("seed", sampled(range(6), 1))
@pytest.mark.parametrize("name", sampled(["air", "air-own-round"], 1))
def test_no_equilibrium_on_a_grid_is_worse_than_the_worst(name, seed):
    rng = np.random.default_rng(seed)
    scenarios = [lopsided_game(rng) for _ in range(100)]
    games = Games.of(*scenarios)
    worst = equilibrium_of_each(mechanism(name)(games), "worst")
    on_grid = np.array([least_delivered_on_grid(name, scenario) for scenario in scenarios])
    assert np.isfinite(on_grid).sum() >= 5
    assert (worst.delivered <= on_grid + 1e-5 * games.scale).all()


def test_an_unstable_equilibrium_on_two_of_three_paths_is_the_worst():
    scenario = load_scenario(ROOT / "tests/fixtures/missed-worst.json")
    worst = solve(scenario, ["air"]).mechanisms["air"].worst
    assert worst.flow == pytest.approx([0, 0.757, 0.243], abs=1e-3)
    assert worst.delivered == pytest.approx(34.4, abs=0.05)
    assert Model(scenario).regret(worst) < 1e-6


def test_the_empty_paths_after_a_pair_share_its_access_so_that_none_tempts():
    # With x on path 0, its drivers earn (1 − x)(100 + 600 x) − 150, and the others 0. That is 0 at
    # x = 0.116, when paths 2 and 3 must share an access worth 19.7, and only path 3 can bear it.
    two_like_types = [[70, 10, 10, 10]] * 2  # a single type would bring Case 1
    scenario = build_scenario([150, 0, 1, 20], [1000] * 4, [1, 1], two_like_types, Power(1))
    rule = mechanism("air")(Games.of(scenario))
    audits = [rule.check(proposal) for proposal in rule.rivals()]
    on_pairs = [audit.flow[0] for audit in audits if audit.method[0] == "pair of paths"]
    root = (5 - np.sqrt(13)) / 12
    assert on_pairs[0] == pytest.approx([root, 1 - root, 0, 0])
