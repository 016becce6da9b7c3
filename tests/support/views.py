import itertools
from functools import cache

import numpy as np
import pytest

from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.studies.comparison import compare
from poicore.ui.home.content import build_content
from tests.support.harness import sampled
from tests.support.oracle import Model, awkward_scenario
from tests.support.scenarios import slider_game

VIEWS = list(itertools.product(("typical", "worst", "best"), ("optimum", "ub")))
each_game = pytest.mark.parametrize("seed", sampled(range(240), 30))


@cache
def drawn(seed):
    random, (which, benchmark) = np.random.default_rng(seed), VIEWS[seed % 6]
    make = awkward_scenario if seed % 5 < 3 else slider_game
    scenario = make(random, int(random.choice([2, 3, 6])), int(random.choice([1, 3])), seed % 7 < 2)
    comparison = compare(
        [scenario], list(MECHANISMS) if seed % 11 == 3 else DEFAULT_MECHANISMS, which
    )[0]
    return Model(scenario), comparison, benchmark, build_content(comparison, benchmark, None)
