"""Results shared by all visitors. Each cache is bounded in bytes, and its values are immutable."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st
from cachetools import LRUCache, cached

from poicore.mechanisms import mechanism
from poicore.scenario import Scenario
from poicore.solver import Which
from poicore.studies.comparison import Comparison, ComparisonRequest, compare_each
from poicore.studies.paper.experiments import Experiment, Sample

_MAX_CACHE_BYTES = 40_000_000  # of solved scenarios, and as many again of experiments
_MAX_SOLVER_WAIT_SECONDS = 1


@dataclass(frozen=True)
class TimedComparison:
    """A solved scenario, and what it cost to solve."""

    comparison: Comparison
    seconds: float  # of CPU; in a batch, the mean for each scenario

    @property
    def size(self) -> int:
        """Roughly how many bytes of memory it takes."""
        scenario = self.comparison.scenario
        return 15_000 + 100 * len(scenario.paths) * len(scenario.types)


_solver_lock = threading.Lock()
_cache_lock = threading.Lock()  # held for each use of the caches
_comparisons: LRUCache[object, TimedComparison] = LRUCache(
    _MAX_CACHE_BYTES, getsizeof=lambda result: result.size
)
_samples: LRUCache[object, Sample] = LRUCache(
    _MAX_CACHE_BYTES, getsizeof=lambda sample: 6 * sample.welfare.nbytes
)


@contextmanager
def solver_lock() -> Iterator[None]:
    """Take turns at solving, since threads that solve at once fight over the GIL.

    After a second's wait the caller goes ahead anyway, so nobody waits long for another's big game.
    """
    acquired = _solver_lock.acquire(timeout=_MAX_SOLVER_WAIT_SECONDS)
    try:
        yield
    finally:
        if acquired:
            _solver_lock.release()


def solve_scenario(scenario: Scenario, names: tuple[str, ...], which: Which) -> Comparison:
    """One scenario solved under the named mechanisms, from the cache if it is there."""
    return solve_scenarios([scenario], names, which)[0].comparison


def solve_scenarios(
    scenarios: Sequence[Scenario], names: tuple[str, ...], which: Which
) -> list[TimedComparison]:
    """Each scenario solved under the same named mechanisms, from the cache if it is there."""
    return solve_requests([(scenario, names) for scenario in scenarios], which)


def solve_requests(requests: Sequence[ComparisonRequest], which: Which) -> list[TimedComparison]:
    """A result for each request, in order. Those that are not cached are solved as one batch."""
    with _cache_lock:
        lookups = [(request, _comparisons.get((request, which))) for request in requests]
    missing = [request for request, result in lookups if result is None]
    solved_now = _solve_and_cache(missing, which) if missing else {}
    return [solved_now[request] if result is None else result for request, result in lookups]


def _solve_and_cache(
    requests: Sequence[ComparisonRequest], which: Which
) -> dict[ComparisonRequest, TimedComparison]:
    distinct_requests = list(dict.fromkeys(requests))
    with solver_lock():
        start = time.thread_time()
        comparisons = compare_each(distinct_requests, which)
        seconds_each = (time.thread_time() - start) / len(distinct_requests)
    results = {}
    with _cache_lock:
        for request, solved in zip(distinct_requests, comparisons, strict=True):
            result = TimedComparison(solved, seconds_each)
            _comparisons[request, which] = result
            results[request] = result
    return results


def run_experiment(
    experiment: Experiment, name: str, draws: int, seed: int, which: Which
) -> Sample:
    """An experiment's results for the named mechanism, from the cache or under a progress bar.

    Visitors who ask at once, as a class does, wait for a single run.
    """
    key = (experiment, name, draws, seed, which)
    placeholder = st.empty()
    label = f"Solving random games under {mechanism(name).label}…"

    def show_progress(fraction_done: float) -> None:
        placeholder.progress(fraction_done, label)

    if key not in _samples:
        show_progress(0)
    with _experiment_lock(*key):
        with _cache_lock:
            sample = _samples.get(key)
        if sample is None:
            sample = experiment(name, draws, seed, which, show_progress)
            with _cache_lock:
                _samples[key] = sample
    placeholder.empty()
    return sample


@cached(LRUCache(64), lock=_cache_lock)
def _experiment_lock(*key: object) -> threading.Lock:
    """The lock for one experiment with its arguments. The cache gives every caller the same one."""
    return threading.Lock()
