"""When the best flow of a polytope of equilibria is marked exact."""

import numpy as np
import pytest

from poicore import los_angeles, solve
from poicore.equilibria import polytope
from poicore.games import Games
from poicore.mechanisms import mechanism
from tests.support.oracle import awkward_scenario


def test_a_polytope_search_that_stops_short_is_not_exact(monkeypatch):
    assert solve(los_angeles(), ["asp"]).mechanisms["asp"].exact
    monkeypatch.setattr(polytope, "MAX_ITERATIONS", 2)
    stopped = solve(los_angeles(), ["asp"]).mechanisms["asp"]
    assert stopped.best is not None and not stopped.exact


@pytest.mark.parametrize("name", ["none", "asp", "marginal-pay"])
@pytest.mark.parametrize("power", [False, True])
def test_exactness_is_earned_on_awkward_games(name, power):
    rng = np.random.default_rng(3)
    scenarios = [awkward_scenario(rng, paths=5, types=3, power=power) for _ in range(150)]
    games = Games.of(*scenarios)
    assert mechanism(name)(games).exact().all()
