"""The checker certifies equilibria, and blanks out everything else."""

import numpy as np
import pytest

from poicore.checker import audit
from poicore.games import Games
from poicore.sandbox.presets import load_case


@pytest.mark.parametrize(
    ("masses", "certified"),
    [
        ([0, 1], True),
        ([1e-12, 1 - 1e-12], False),
        ([0, 0.9], False),
        ([-0.1, 1.1], False),
        ([np.nan, 1], False),
    ],
)
def test_the_checker_accepts_only_equilibria(masses, certified):
    games = Games.of(load_case("one-sided"))
    flow_by_type = np.array([[masses]], float)
    result = audit(games, flow_by_type, access=np.ones((1, 2)), charge=np.zeros((1, 2)))
    assert result.certified[0] == certified
    assert np.isfinite(result.flow).all() == certified
