"""The games that are made from genes."""

import numpy as np
import pytest

from poicore.studies.worst_game import small_games


@pytest.mark.parametrize("space", [small_games.ANY_GAME, small_games.AS_THE_PAPER_ASSUMES])
def test_no_two_costs_tie_or_leave_their_range(space):
    genes = small_games.random_genes(np.random.default_rng(0), game_count=200, path_count=12)
    costs = space.make_games(genes, path_count=12).costs
    assert np.diff(costs).min() > 0
    assert costs.max() == space.costs[1]
