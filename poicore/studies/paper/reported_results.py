"""What the paper reports of its experiments, and the same summaries of our own samples."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.formatting import percent
from poicore.studies.paper.experiments import Sample

_MIN_TREND = 0.01  # a smaller change in share, from the least top weight to the greatest, is level
_RANGE_TOLERANCE = 0.05  # how far outside a range of shares another may reach, and resemble it


@dataclass(frozen=True)
class Spread:
    """A heatmap in brief: the range of its cells, and their trend as the top weight grows."""

    low: float
    high: float
    trend: str  # "rises", "falls" or "stays about level"

    @classmethod
    def of(cls, cells: Floats) -> "Spread":
        """Summarise a heatmap's mean shares, (weights, costs), ignoring any that are NaN."""
        change = np.nanmean(cells[-1]) - np.nanmean(cells[0])
        if abs(change) < _MIN_TREND:
            trend = "stays about level"
        elif change > 0:
            trend = "rises"
        else:
            trend = "falls"
        return cls(low=float(np.nanmin(cells)), high=float(np.nanmax(cells)), trend=trend)

    @property
    def span(self) -> str:
        """The range as text, such as "29–44%", or as one percentage if both ends round to it."""
        low = percent(self.low)
        high = percent(self.high)
        if low == high:
            return high
        if self.low < 0:  # a dash beside a minus sign would be hard to read
            return f"{low} to {high}"
        return f"{low[:-1]}–{high}"  # one per cent sign serves both

    def resembles(self, other: "Spread") -> bool:
        """Whether this has the other's trend, and a range that is roughly inside the other's."""
        low_is_inside = self.low >= other.low - _RANGE_TOLERANCE
        high_is_inside = self.high <= other.high + _RANGE_TOLERANCE
        return low_is_inside and high_is_inside and self.trend == other.trend


# Welfare over UB, from the text of the paper's experiments section.
REPORTED_SPREADS = {
    "air": Spread(low=0.29, high=0.44, trend="rises"),
    "asp": Spread(low=0.60, high=0.80, trend="falls"),
}
REPORTED_SPREADS["air-own-round"] = REPORTED_SPREADS["air"]
REPORTED_GAINS = {"air": 5, "asp": 3}  # the most welfare, as a multiple of No-Mech's


def gains_over_no_mechanism(values: Floats, no_mechanism: Sample) -> Floats:
    """The mean of `values` (points, draws) at each point, as a multiple of No-Mech's welfare."""
    return np.nanmean(values, axis=-1) / no_mechanism.welfare.mean(axis=-1)


def times(multiple: float) -> str:
    """A multiple in words, such as "1.4 times"."""
    return f"{multiple:.1f} times".replace("-", "−")
