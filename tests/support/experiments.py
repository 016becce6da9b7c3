"""Every result that the README and the docs quote is computed again here. Timings aside."""

from functools import cache

from poicore.studies.paper import experiments


@cache
def sample(experiment, name, which="typical"):
    return experiment(name, experiments.PAGE_DRAWS, experiments.DEFAULT_SEED, which)
