"""The paper's experiments as its page runs them, each solved only once in a test process."""

from functools import cache

from poicore.studies.paper import experiments


@cache
def page_sample(experiment, name, which="typical"):
    """Run an experiment on the named mechanism, with the draws and seed that the page opens on."""
    return experiment(name, experiments.PAGE_DRAWS, experiments.DEFAULT_SEED, which)
