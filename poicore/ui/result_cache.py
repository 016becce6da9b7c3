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

_ROOM = 40_000_000  # bytes of solved scenarios, and as many of experiments


@dataclass(frozen=True)
class TimedComparison:
    comparison: Comparison
    seconds: float  # of CPU that it took

    @property
    def size(self) -> int:
        """Roughly, in bytes."""
        scenario = self.comparison.scenario
        return 15_000 + 100 * len(scenario.paths) * len(scenario.types)


_solving, _guard = threading.Lock(), threading.Lock()
_solved: LRUCache[object, TimedComparison] = LRUCache(_ROOM, lambda solved: solved.size)
_samples: LRUCache[object, Sample] = LRUCache(_ROOM, lambda sample: 4 * sample.welfare.nbytes)


@contextmanager
def solver_lock() -> Iterator[None]:
    """Threads that solve at once fight over the GIL. Nobody waits long for a big game."""
    got = _solving.acquire(timeout=1)
    try:
        yield
    finally:
        if got:
            _solving.release()


def solve_scenarios(
    scenarios: Sequence[Scenario], names: tuple[str, ...], which: Which
) -> list[TimedComparison]:
    """Each scenario under the same mechanisms."""
    return solve_requests([(scenario, names) for scenario in scenarios], which)


def solve_requests(questions: Sequence[ComparisonRequest], which: Which) -> list[TimedComparison]:
    """Those not yet known are solved as one batch."""
    with _guard:
        known = {question: _solved.get((question, which)) for question in questions}
    if missing := [question for question, result in known.items() if result is None]:
        with solver_lock():
            start = time.thread_time()
            comparisons = compare_each(missing, which)
            seconds = (time.thread_time() - start) / len(missing)
        with _guard:
            for question, fresh in zip(missing, comparisons, strict=True):
                known[question] = _solved[question, which] = TimedComparison(fresh, seconds)
    return [result for question in questions if (result := known[question])]


def comparison(scenario: Scenario, names: tuple[str, ...], which: Which) -> Comparison:
    return solve_scenarios([scenario], names, which)[0].comparison


@cached(LRUCache(64), lock=_guard)
def _turn_for(*experiment: object) -> threading.Lock:
    return threading.Lock()


def run_experiment(
    experiment: Experiment, name: str, draws: int, seed: int, which: Which
) -> Sample:
    """Run an experiment under a progress bar. A class that asks at once waits for a single run."""
    key = experiment, name, draws, seed, which
    place = st.empty()
    text = f"Solving random games under {mechanism(name).label}…"
    if key not in _samples:
        place.progress(0, text)
    with _turn_for(*key):
        with _guard:
            result = _samples.get(key)
        if result is None:
            result = experiment(name, draws, seed, which, lambda done: place.progress(done, text))
            with _guard:
                _samples[key] = result
    place.empty()
    return result
