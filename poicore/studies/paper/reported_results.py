"""What the paper reports of its experiments, and sentences that set our samples beside it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import PATH_COUNTS, Measure, Sample


@dataclass(frozen=True)
class Spread:
    """A heatmap in brief: its range, and its trend as the top weight grows."""

    low: float
    high: float
    trend: str

    @classmethod
    def of(cls, cells: Floats) -> "Spread":
        change = np.nanmean(cells[-1]) - np.nanmean(cells[0])
        trend = "about level" if abs(change) < 0.01 else "rising" if change > 0 else "falling"
        return cls(float(np.nanmin(cells)), float(np.nanmax(cells)), trend)

    @property
    def span(self) -> str:
        low, high = percent(self.low), percent(self.high)
        return high if low == high else f"{low[:-1]}–{high}"

    def resembles(self, other: "Spread") -> bool:
        """The same trend, and a range inside the other's give or take five points."""
        inside = other.low - 0.05 <= self.low and self.high <= other.high + 0.05
        return inside and self.trend == other.trend


# Welfare over UB, from the text of the paper's experiments section.
REPORTED = {"air": Spread(0.29, 0.44, "rising"), "asp": Spread(0.60, 0.80, "falling")}
REPORTED["air-own-round"] = REPORTED["air"]
REPORTED_GAINS = {"asp": 3, "air": 5}  # the most welfare, as a multiple of No-Mech's


def _both(welfare: str, delivered: str) -> str:
    """Welfare never stands without what is delivered of it."""
    return welfare if welfare == delivered else f"{welfare} but delivers {delivered}"


def heatmap_sentence(name: str, sample: Sample, benchmark: Benchmark) -> str:
    """Our range for one mechanism, beside the paper's."""
    welfare = Spread.of(sample.mean("welfare", benchmark))
    delivered = Spread.of(sample.mean("delivered", benchmark))
    got = (
        f"**Here,** as a share of {BENCHMARK_NAMES[benchmark]}, it reaches "
        f"{_both(welfare.span, delivered.span)}. Its welfare is {welfare.trend} as the top weight "
        "grows"
    )
    if name not in REPORTED:
        return f"**The paper** has no heatmap for this mechanism. {got}."
    theirs = REPORTED[name]
    alike = welfare.resembles(theirs) or delivered.resembles(theirs)
    verdict = "roughly the paper's result" if alike else "not the paper's result"
    if benchmark != "ub":
        verdict = "choose UB to compare like with like"
    return f"**The paper** has welfare at {theirs.span} of UB, {theirs.trend}. {got}: {verdict}."


def no_incentive_sentence(samples: Mapping[str, Sample]) -> str:
    """Each mechanism's gain over No-Mech, at the two ends of the experiment."""
    baseline = samples["none"].welfare.mean(axis=-1)

    def gain(values: Floats) -> str:
        ratios = np.nanmean(values, axis=-1) / baseline
        return f"{ratios[0]:.1f}× then {ratios[-1]:.1f}×"

    gains = [
        f"{mechanism(name).label} reaches {_both(gain(sample.welfare), gain(sample.delivered))}"
        for name, sample in samples.items()
        if name != "none"
    ]
    return (
        "**The paper** has ASP and AIR beat no incentive by up to three and five times, and draw "
        "level with it as the cheapest path's weight grows. **Here,** in multiples of No-Mech's "
        f"welfare at weight 1/6 and then 3/4: {'; '.join(gains)}."
    )


def path_count_sentence(samples: Mapping[str, Sample], benchmark: Benchmark) -> str:
    """Each mechanism's share, on the fewest paths and on the most."""

    def move(sample: Sample, measure: Measure) -> str:
        means = sample.mean(measure, benchmark)
        return f"{percent(means[0])} then {percent(means[-1])}"

    moves = [
        f"{mechanism(name).label} reaches {_both(move(each, 'welfare'), move(each, 'delivered'))}"
        for name, each in samples.items()
    ]
    return (
        f"**The paper** tests six paths only. **Here,** as a share of {BENCHMARK_NAMES[benchmark]} "
        "on "
        f"{PATH_COUNTS[0]} paths and then {PATH_COUNTS[-1]}: {'; '.join(moves)}."
    )
