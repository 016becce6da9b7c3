"""The same comparison as one control runs through its range and the others stay put."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from poicore.curves import Coverage, Power
from poicore.sandbox.draft import POOL, Draft
from poicore.solver import Which
from poicore.studies.comparison import Comparison, compare

_WEIGHTS = (0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


@dataclass(frozen=True)
class Dial:
    label: str
    current: Callable[[Draft], float]
    stops: Callable[[Draft], Sequence[float]]
    turn: Callable[[Draft, float], Draft]


@dataclass(frozen=True)
class Series:
    label: str
    values: tuple[float, ...]
    current: int  # the position of the sidebar's own value
    comparisons: tuple[Comparison, ...]


def dials(draft: Draft) -> dict[str, Dial]:
    crowd = Dial(
        "Number of drivers",
        lambda d: d.curve.parameter,
        lambda d: [100, 250, 500, 1000, 2000, 3500, 5000, 7500, 10_000, 15_000, 20_000],
        lambda d, value: d.with_curve(Coverage(value)),
    )
    exponent = Dial(
        "Curve exponent",
        lambda d: d.curve.parameter,
        lambda d: [tenths / 10 for tenths in range(1, 11)],
        lambda d, value: d.with_curve(Power(value)),
    )
    return {
        "weight": Dial(
            "Maximum utility weight",
            lambda d: d.highest_weight,
            lambda d: [weight for weight in _WEIGHTS if weight >= 1 / d.path_count],
            Draft.with_top_weight,
        ),
        "cost": Dial(
            "Maximum cost",
            lambda d: d.highest_cost,
            lambda d: [0, 5, 10, 25, 50, 75, 100, 150, 200, 300, 400, 500],
            Draft.with_max_cost,
        ),
        "curve": crowd if isinstance(draft.curve, Coverage) else exponent,
        "paths": Dial(
            "Number of paths",
            lambda d: d.path_count,
            lambda d: range(2, POOL + 1),
            lambda d, value: d.with_path_count(int(value)),
        ),
    }


def vary(draft: Draft, key: str, names: Sequence[str], which: Which) -> Series:
    dial = dials(draft)[key]
    now, stops = dial.current(draft), dial.stops(draft)
    near = 0.004 * min(np.ptp(stops), 1)
    values = sorted([now, *(stop for stop in stops if abs(stop - now) > near)])
    scenarios = [(draft if value == now else dial.turn(draft, value)).scenario for value in values]
    return Series(
        dial.label, tuple(values), values.index(now), tuple(compare(scenarios, names, which))
    )
