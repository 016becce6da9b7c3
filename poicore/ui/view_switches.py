"""The switches beside the home page's charts: the equilibrium, the benchmark and the pin.

They are declared and drawn like the sidebar's controls. Streamlit's own widgets would cost the
server more on every move of a slider.
"""

from typing import get_args

from poicore.sandbox.presets import title_of
from poicore.solver import Which
from poicore.ui import result_cache
from poicore.ui.sidebar_controls import Control, control
from poicore.ui.state import Pin, Visit

PLACEHOLDER = '<div class="controls view-switches"></div>'  # browser/controls.js fills it

EQUILIBRIUM_LABELS = {which: which.capitalize() for which in get_args(Which)}  # labels by name
EQUILIBRIUM_HELP = (
    "At an equilibrium, no driver gains by switching path. A game can have many. The typical one "
    "lies in the middle. The worst and the best have the least and the most welfare, once whatever "
    "is hidden from drivers has been taken off."
)
_BENCHMARK_LABELS = {"optimum": "Best possible", "ub": "Upper bound"}
_BENCHMARK_HELP = (
    "The optimum is the way of spreading the drivers that gives the best possible welfare. The "
    "paper compares its mechanisms with an upper bound (UB) instead. That is a simple formula "
    "which is meant to be at least as high."
)


def declare(visit: Visit) -> list[Control]:
    """Return the switches, set as the visitor has them."""
    equilibrium = control(
        "choice",
        "which",
        "Equilibrium",
        value=visit.view.which,
        options=list(EQUILIBRIUM_LABELS.items()),
        help=EQUILIBRIUM_HELP,
    )
    benchmark = control(
        "choice",
        "benchmark",
        "Compare with",
        value=visit.view.benchmark,
        options=list(_BENCHMARK_LABELS.items()),
        help=_BENCHMARK_HELP,
    )
    pin = control("button", "pin", "Unpin" if visit.pin else "Pin this result")
    return [equilibrium, benchmark, pin]


def pin_of(visit: Visit) -> Pin:
    """Return the result that the home page shows this visitor, as a pin."""
    view = visit.view
    comparison = result_cache.solve_scenario(visit.draft.scenario, view.names, view.which)
    visit.close_outdated_claim()
    if visit.open_claim:
        comparison = visit.open_claim.with_witness_flow(comparison)
    return Pin(title_of(visit.draft), comparison)
