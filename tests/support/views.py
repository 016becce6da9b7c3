"""Random games as the home page shows them, for the tests of its sentences and charts."""

import itertools
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.studies.comparison import Comparison, compare
from poicore.ui.home.content import HomeContent, build_content
from tests.support.oracle import Model, awkward_scenario
from tests.support.sampling import sampled
from tests.support.scenarios import slider_game

EQUILIBRIA_AND_BENCHMARKS = list(itertools.product(("typical", "worst", "best"), ("optimum", "ub")))
for_each_seed = pytest.mark.parametrize("seed", sampled(range(240), 30))


class HomeView(NamedTuple):
    """A game as the oracle models it, as it was solved, and as the home page shows it."""

    model: Model
    comparison: Comparison
    benchmark: str
    content: HomeContent


@cache
def random_home_view(seed):
    """Solve this seed's game, and build the home page's content for it.

    The seed's remainders by coprime numbers choose among the options, so that they mix.
    """
    rng = np.random.default_rng(seed)
    which, benchmark = EQUILIBRIA_AND_BENCHMARKS[seed % 6]
    make_scenario = awkward_scenario if seed % 5 < 3 else slider_game
    has_power_curve = seed % 7 < 2
    names = list(MECHANISMS) if seed % 11 == 3 else DEFAULT_MECHANISMS
    path_count = int(rng.choice([2, 3, 6]))
    type_count = int(rng.choice([1, 3]))

    scenario = make_scenario(rng, path_count, type_count, has_power_curve)
    comparison = compare([scenario], names, which)[0]
    content = build_content(comparison, benchmark, pin=None)
    return HomeView(Model(scenario), comparison, benchmark, content)
