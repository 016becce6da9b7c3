"""Results shared by all visitors. Every cache is bounded, and every cached value is immutable."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache

import streamlit as st

from poicore.mechanisms import mechanism
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.solver import Which
from poicore.studies.comparison import Comparison, compare
from poicore.studies.one_parameter import Series, vary
from poicore.studies.sweep import Sample

_solving = threading.Lock()


@contextmanager
def _in_turn() -> Iterator[None]:
    """Threads that solve at once fight over the GIL. Nobody waits long for a big game."""
    got = _solving.acquire(timeout=1)
    try:
        yield
    finally:
        if got:
            _solving.release()


@lru_cache(maxsize=128)
def comparison(scenario: Scenario, names: tuple[str, ...], which: Which) -> Comparison:
    with _in_turn():
        return compare([scenario], names, which)[0]


@lru_cache(maxsize=24)
def series(draft: Draft, key: str, names: tuple[str, ...], which: Which) -> Series:
    with _in_turn():
        return vary(draft, key, names, which)


@dataclass
class _Slot:
    lock: threading.Lock = field(default_factory=threading.Lock)
    sample: Sample | None = None


@lru_cache(maxsize=64)
def _slot(*key: object) -> _Slot:
    return _Slot()


def sample(
    experiment: Callable[..., Sample], name: str, draws: int, seed: int, which: Which
) -> Sample:
    """Run an experiment under a progress bar. A class that asks at once waits for a single run."""
    slot, place = _slot(experiment, name, draws, seed, which), st.empty()
    text = f"Solving random games under {mechanism(name).label}…"
    if slot.sample is None:
        place.progress(0, text)
    with slot.lock:
        if slot.sample is None:
            slot.sample = experiment(
                name, draws, seed, which, lambda done: place.progress(done, text)
            )
    place.empty()
    return slot.sample
