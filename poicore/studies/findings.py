"""What the paper reports of its experiments, and sentences that set our samples beside it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.sweep import PATH_COUNTS, Measure, Sample
from poicore.wording import BENCHMARKS, percent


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


_NOUNS = {"welfare": "welfare", "delivered": "delivered welfare"}


def heatmap_sentence(name: str, sample: Sample, measure: Measure, benchmark: Benchmark) -> str:
    ours = Spread.of(sample.mean(measure, benchmark))
    got = (
        f"**We get** {_NOUNS[measure]} at {ours.span} of {BENCHMARKS[benchmark]}, {ours.trend} "
        "as the top weight grows"
    )
    if name not in REPORTED:
        return f"**The paper** has no heatmap for this mechanism. {got}."
    theirs = REPORTED[name]
    verdict = "roughly the same" if ours.resembles(theirs) else "not the same"
    if benchmark != "ub":
        verdict = "choose UB to compare like with like"
    return (
        f"**The paper reports** welfare at {theirs.span} of UB, {theirs.trend}. {got}: {verdict}."
    )


def no_incentive_sentence(samples: Mapping[str, Sample], measure: Measure) -> str:
    baseline = getattr(samples["none"], measure).mean(axis=-1)
    gains = [
        f"{mechanism(name).label} {gain[0]:.1f}× then {gain[-1]:.1f}×"
        for name, sample in samples.items()
        if name != "none"
        for gain in [np.nanmean(getattr(sample, measure), axis=-1) / baseline]
    ]
    return (
        "**The paper reports** that ASP and AIR beat no incentive by up to three and five "
        "times, and draw level with it as the cheapest path's weight grows. **We get**, as "
        f"multiples of No-Mech's {_NOUNS[measure]} at weight 1/6 and then 3/4: {'; '.join(gains)}."
    )


def path_count_sentence(
    samples: Mapping[str, Sample], measure: Measure, benchmark: Benchmark
) -> str:
    moves = [
        f"{mechanism(name).label} from {percent(means[0])} to {percent(means[-1])}"
        for name, sample in samples.items()
        for means in [sample.mean(measure, benchmark)]
    ]
    return (
        f"**The paper** tests six paths only. **We get**, from {PATH_COUNTS[0]} paths to "
        f"{PATH_COUNTS[-1]}, {_NOUNS[measure]} as a share of {BENCHMARKS[benchmark]}: "
        f"{'; '.join(moves)}."
    )
