import numpy as np
import pytest

from poicore.studies.worst_game import small_games


@pytest.mark.parametrize("space", [small_games.ANY_GAME, small_games.AS_THE_PAPER_ASSUMES])
def test_no_two_costs_tie_or_leave_their_range(space):
    genes = small_games.harsh_genes(np.random.default_rng(0), 200, 12)
    costs = space.games(genes, 12).costs
    assert np.diff(costs).min() > 0 and costs.max() == space.costs[1]
