"""What the paper reports of its experiments, and sentences that set our samples beside it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import PATH_COUNTS, Sample

_MIN_TREND = 0.01  # a smaller change in share, from the least top weight to the greatest, is level
_RANGE_TOLERANCE = 0.05  # how far outside a range of shares another may reach, and resemble it


@dataclass(frozen=True)
class Spread:
    """A heatmap in brief: the range of its cells, and their trend as the top weight grows."""

    low: float
    high: float
    trend: str  # "rising", "falling" or "about level"

    @classmethod
    def of(cls, cells: Floats) -> "Spread":
        """Summarise a heatmap's mean shares, (weights, costs), ignoring any that are NaN."""
        change = np.nanmean(cells[-1]) - np.nanmean(cells[0])
        if abs(change) < _MIN_TREND:
            trend = "about level"
        elif change > 0:
            trend = "rising"
        else:
            trend = "falling"
        return cls(low=float(np.nanmin(cells)), high=float(np.nanmax(cells)), trend=trend)

    @property
    def span(self) -> str:
        """The range as text, such as "29–44%", or as one percentage if both ends round to it."""
        low = percent(self.low)
        high = percent(self.high)
        if low == high:
            return high
        return f"{low[:-1]}–{high}"  # one per cent sign serves both

    def resembles(self, other: "Spread") -> bool:
        """Whether this has the other's trend, and a range that is roughly inside the other's."""
        low_is_inside = self.low >= other.low - _RANGE_TOLERANCE
        high_is_inside = self.high <= other.high + _RANGE_TOLERANCE
        return low_is_inside and high_is_inside and self.trend == other.trend


# Welfare over UB, from the text of the paper's experiments section.
REPORTED_SPREADS = {
    "air": Spread(low=0.29, high=0.44, trend="rising"),
    "asp": Spread(low=0.60, high=0.80, trend="falling"),
}
REPORTED_SPREADS["air-own-round"] = REPORTED_SPREADS["air"]
REPORTED_GAINS = {"asp": 3, "air": 5}  # the most welfare, as a multiple of No-Mech's


def gains_over_no_mechanism(values: Floats, no_mechanism: Sample) -> Floats:
    """The mean of `values` (points, draws) at each point, as a multiple of No-Mech's welfare."""
    return np.nanmean(values, axis=-1) / no_mechanism.welfare.mean(axis=-1)


def heatmap_sentence(name: str, sample: Sample, benchmark: Benchmark) -> str:
    """Markdown that sets the range of one mechanism's heatmap beside the paper's."""
    welfare = Spread.of(sample.mean("welfare", benchmark))
    delivered = Spread.of(sample.mean("delivered", benchmark))
    our_result = (
        f"**Here,** as a share of {BENCHMARK_NAMES[benchmark]}, it "
        f"{_reaches_and_delivers(welfare.span, delivered.span)}. Its welfare is {welfare.trend} as "
        "the top weight grows"
    )
    if name not in REPORTED_SPREADS:
        return f"**The paper** has no heatmap for this mechanism. {our_result}."
    reported = REPORTED_SPREADS[name]
    if benchmark != "ub":
        verdict = "choose UB to compare like with like"
    elif welfare.resembles(reported) or delivered.resembles(reported):
        verdict = "roughly the paper's result"
    else:
        verdict = "not the paper's result"
    return (
        f"**The paper** has welfare at {reported.span} of UB, {reported.trend}. "
        f"{our_result}: {verdict}."
    )


def no_incentive_sentence(samples: Mapping[str, Sample]) -> str:
    """Markdown that gives each mechanism's gain over No-Mech, at both ends of `by_cheap_weight`."""

    def first_and_last_gain(values: Floats) -> str:
        gains = gains_over_no_mechanism(values, samples["none"])
        return f"{gains[0]:.1f}× then {gains[-1]:.1f}×"

    clauses = []
    for name, sample in samples.items():
        if name != "none":
            welfare = first_and_last_gain(sample.welfare)
            delivered = first_and_last_gain(sample.delivered)
            clauses.append(f"{mechanism(name).label} {_reaches_and_delivers(welfare, delivered)}")
    return (
        "**The paper** has ASP and AIR beat no incentive by up to three and five times, and draw "
        "level with it as the cheapest path's weight grows. **Here,** in multiples of No-Mech's "
        f"welfare at weight 1/6 and then 3/4: {'; '.join(clauses)}."
    )


def path_count_sentence(samples: Mapping[str, Sample], benchmark: Benchmark) -> str:
    """Markdown that gives each mechanism's share of the benchmark, on the fewest and most paths."""

    def first_and_last_share(means: Floats) -> str:
        return f"{percent(means[0])} then {percent(means[-1])}"

    clauses = []
    for name, sample in samples.items():
        welfare = first_and_last_share(sample.mean("welfare", benchmark))
        delivered = first_and_last_share(sample.mean("delivered", benchmark))
        clauses.append(f"{mechanism(name).label} {_reaches_and_delivers(welfare, delivered)}")
    return (
        f"**The paper** tests six paths only. **Here,** as a share of {BENCHMARK_NAMES[benchmark]} "
        f"on {PATH_COUNTS[0]} paths and then {PATH_COUNTS[-1]}: {'; '.join(clauses)}."
    )


def _reaches_and_delivers(welfare: str, delivered: str) -> str:
    """Quote welfare, and what is delivered if that differs: welfare alone would then mislead."""
    if welfare == delivered:
        return f"reaches {welfare}"
    return f"reaches {welfare} but delivers {delivered}"
