"""Games as the home page shows them, for the tests of its sentences and charts."""

import itertools
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

from poicore.mechanisms import CHOICES, DEFAULT_MECHANISMS
from poicore.sandbox.sliders import all_sliders
from poicore.studies.comparison import Comparison, compare
from tests.support.drafts import DEFAULT_DRAFT
from tests.support.oracle import Model, awkward_scenario
from tests.support.sampling import sampled
from tests.support.scenarios import slider_game

EQUILIBRIA_AND_BENCHMARKS = list(itertools.product(("typical", "worst", "best"), ("optimum", "ub")))
WITH_LIFTED_AIR = ("none", "air", "air-lifted", "asp")
SLIDER_ENDS = [(key, end) for key in all_sliders(DEFAULT_DRAFT) for end in (0, -1)]
# A case is a random game's seed, or one end of one of Los Angeles's sliders.
for_each_view = pytest.mark.parametrize("case", [*sampled(range(240), 30), *SLIDER_ENDS], ids=str)


class HomeView(NamedTuple):
    """A game as the oracle models it and as it was solved, and what it is compared with."""

    model: Model
    comparison: Comparison
    benchmark: str


@cache
def home_view(case):
    """Solve the game of one case of `for_each_view`."""
    if isinstance(case, int):
        return _random_view(case)
    key, end = case
    slider = all_sliders(DEFAULT_DRAFT)[key]
    scenario = slider.draft_at(slider.stops[end]).scenario
    return HomeView(Model(scenario), compare([scenario], WITH_LIFTED_AIR)[0], "optimum")


def _random_view(seed):
    """The seed's remainders by coprime numbers choose among the options, so that they mix."""
    rng = np.random.default_rng(seed)
    which, benchmark = EQUILIBRIA_AND_BENCHMARKS[seed % 6]
    make_scenario = awkward_scenario if seed % 5 < 3 else slider_game
    has_power_curve = seed % 7 < 2
    names = list(CHOICES) if seed % 11 == 3 else DEFAULT_MECHANISMS
    path_count = int(rng.choice([2, 3, 6]))
    type_count = int(rng.choice([1, 3]))

    scenario = make_scenario(rng, path_count, type_count, has_power_curve)
    return HomeView(Model(scenario), compare([scenario], names, which)[0], benchmark)
