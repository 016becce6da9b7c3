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
    found = audit(
        Games.of(load_case("one-sided")),
        np.array([[masses]], float),
        np.ones((1, 2)),
        np.zeros((1, 2)),
    )
    assert found.certified[0] == certified
    assert np.isfinite(found.flow).all() == certified
