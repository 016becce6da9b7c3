"""What a new mechanism gets from its base class."""

import numpy as np

from poicore.games import Games
from poicore.mechanisms.base import Mechanism
from poicore.sandbox.presets import load_case
from poicore.solver import equilibria


def test_a_new_mechanism_is_not_exact_by_default():
    class New(Mechanism):
        def terms(self, flow, split):
            return np.ones_like(flow), -self.games.costs

        def typical(self):
            return self.pooled(np.array([[0.5, 0.5]]))

        def rivals(self):
            return []

    result = equilibria(New(Games.of(load_case("two-paths"))))
    assert result.typical is not None
    assert not result.exact
