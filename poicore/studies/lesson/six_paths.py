"""The lesson's numbers for the six paths of Los Angeles, including AIR lifted by hand."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from poicore.arrays import Floats
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.results import Outcome
from poicore.sandbox.presets import los_angeles
from poicore.studies.comparison import Comparison, compare
from poicore.studies.lesson.totals import Totals

_LIFT_STEP = 5  # per cent


@cache
def comparison() -> Comparison:
    """The paper's mechanisms and lifted AIR in Los Angeles, each at its typical equilibrium."""
    return compare([los_angeles()], ["none", "air", "air-lifted", "asp"])[0]


def totals(outcome: Outcome) -> Totals:
    """The scoreboard at an equilibrium of Los Angeles."""
    return Totals.of(outcome, comparison().optimum.welfare)


def totals_under(name: str) -> Totals:
    """The scoreboard under the mechanism with this name."""
    return totals(comparison().outcomes[name])


def totals_by_label(names: Iterable[str]) -> dict[str, Totals]:
    """The scoreboard under each of these mechanisms, by its label."""
    return {mechanism(name).label: totals_under(name) for name in names}


@cache
def favourite_path() -> int:
    """The path with the most weight, a_j. AIR and ASP both put the most drivers there."""
    return int(Games.of(los_angeles()).weights[0].argmax())


@cache
def lifts() -> tuple[float, ...]:
    """The amounts, in per cent, by which AIR's access can be raised on every path at once.

    At the last, one path's drivers see everything. That is lifted AIR.
    """
    most = 100 * float(1 - comparison().outcomes["air"].access.max())
    return (*range(0, round(most), _LIFT_STEP), most)


def lifted_access(lift: float) -> Floats:
    """The share of the PoIs that each path's drivers see, with AIR lifted by this per cent."""
    return comparison().outcomes["air"].access + lift / 100


def lifted_totals(lift: float) -> Totals:
    """The scoreboard with AIR lifted by this per cent. The flow, and so welfare, stays AIR's."""
    air = comparison().outcomes["air"]
    utilities = Games.of(los_angeles()).utilities(air.flow)[0]  # u_i
    value_by_path = utilities @ air.flow_by_type
    hidden = float(value_by_path @ (1 - lifted_access(lift)))
    return replace(totals(air), hidden=hidden)
