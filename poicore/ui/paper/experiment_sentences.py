"""The words under each experiment's chart, in Markdown: our result beside the paper's."""

from collections.abc import Iterator, Mapping

from poicore.arrays import Floats
from poicore.formatting import percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.claim_checks.experiment_checks import range_status
from poicore.studies.paper.experiments import CHEAP_WEIGHTS, PATH_COUNTS, Measure, Sample
from poicore.studies.paper.reported_results import (
    REPORTED_GAINS,
    REPORTED_SPREADS,
    Spread,
    gains_over_no_mechanism,
    times,
)
from poicore.ui.paper.experiment_controls import SHORT_BENCHMARK_NAMES

_COMPARISONS = {
    "Roughly reproduced": "Our result is roughly the same.",
    "Exceeded": "Our result is higher.",
    "Not reproduced": "Our result is different.",
}


def heatmap_sentence(name: str, sample: Sample, measure: Measure, benchmark: Benchmark) -> str:
    """Give a mechanism's welfare, what drivers get, and the paper's range. `measure` is in bold."""
    welfare = Spread.of(sample.mean("welfare", benchmark))
    drivers_get = Spread.of(sample.mean("mean_payoff", benchmark))
    phrases = {
        "welfare": f"Welfare is {welfare.span} of {SHORT_BENCHMARK_NAMES[benchmark]}",
        "mean_payoff": f"get {drivers_get.span}",
    }
    phrases[measure] = f"**{phrases[measure]}**"
    text = (
        f"{phrases['welfare']}. It {welfare.trend} as the favourite path gains weight. "
        f"{_drivers_after_losses(sample, benchmark)} {phrases['mean_payoff']}."
    )
    if name not in REPORTED_SPREADS:
        return f"{text} The paper has no heatmap for this mechanism."
    reported = REPORTED_SPREADS[name]
    if benchmark == "ub":
        comparison = _COMPARISONS[range_status(welfare, reported)]
    else:
        comparison = "Choose “Upper bound (UB)” to compare it with ours."
    return f"{text} The paper reports welfare of {reported.span} of UB. {comparison}"


def _drivers_after_losses(sample: Sample, benchmark: Benchmark) -> str:
    """How the sentence on what drivers get begins. No built-in mechanism both hides and charges."""

    def span(measure: Measure) -> str:
        return Spread.of(sample.mean(measure, benchmark)).span

    if span("delivered") != span("welfare"):
        return "Because the app hides PoIs, drivers"
    if span("mean_payoff") != span("welfare"):
        return "After payments to and from the app, drivers"
    return "Drivers also"


def floor_sentence(air: Sample, benchmark: Benchmark) -> str:
    """Give the floor's range beside the paper's for AIR, and how often AIR is above the floor."""
    floor = Spread.of(air.mean("floor", benchmark))
    games_above = int((air.welfare > air.floor).sum())
    return (
        f"**The floor is {floor.span} of {SHORT_BENCHMARK_NAMES[benchmark]},** and {floor.trend} "
        f"as the favourite path gains weight. The paper reports {REPORTED_SPREADS['air'].span} of "
        f"UB for AIR, rising. AIR's welfare is above this floor in {games_above:,} of our "
        f"{air.welfare.size:,} games."
    )


def _gains(samples: Mapping[str, Sample]) -> Iterator[tuple[str, Floats, Floats]]:
    """Each mechanism's label, welfare and what drivers get, in multiples of No-Mech's welfare."""
    for name, sample in samples.items():
        if name != "none":
            welfare = gains_over_no_mechanism(sample.welfare, samples["none"])
            drivers_get = gains_over_no_mechanism(sample.mean_payoff, samples["none"])
            yield mechanism(name).label, welfare, drivers_get


def cheap_weight_sentence(samples: Mapping[str, Sample]) -> str:
    """Give each mechanism's gain over No-Mech, at both ends of `ByCheapWeight`."""
    lines = [
        "The paper finds that its mechanisms help less as the cheapest path gains weight. Here "
        f"that weight grows from {percent(CHEAP_WEIGHTS[0])} to {percent(CHEAP_WEIGHTS[-1])}. The "
        "figures are multiples of No-Mech's welfare."
    ]
    for label, welfare, drivers_get in _gains(samples):
        lines.append(
            f"- **{label}:** welfare goes from {welfare[0]:.1f} to "
            f"{welfare[-1]:.1f}. What drivers get goes from {drivers_get[0]:.1f} to "
            f"{drivers_get[-1]:.1f}."
        )
    return "\n".join(lines)


def favourite_weight_sentence(samples: Mapping[str, Sample]) -> str:
    """Give each mechanism's range of gains over No-Mech in `by_favourite_weight`."""
    lines = [
        f"The paper reports gains of up to {REPORTED_GAINS['air']} times for AIR and "
        f"{REPORTED_GAINS['asp']} times for ASP. It does not say how much drivers favour one path, "
        "and the gain depends on that."
    ]
    for label, welfare, drivers_get in _gains(samples):
        lines.append(
            f"- **{label}:** welfare is {welfare.min():.1f} to "
            f"{times(welfare.max())} No-Mech's. Drivers get {drivers_get.min():.1f} to "
            f"{times(drivers_get.max())} as much as with no mechanism."
        )
    return "\n".join(lines)


def path_count_sentence(samples: Mapping[str, Sample], benchmark: Benchmark) -> str:
    """Give each mechanism's share of the benchmark, on the fewest paths and on the most."""
    lines = [
        f"The paper tests six paths only. Here the number grows from {PATH_COUNTS[0]} to "
        f"{PATH_COUNTS[-1]}. All figures are shares of {SHORT_BENCHMARK_NAMES[benchmark]}."
    ]
    for name, sample in samples.items():
        welfare = sample.mean("welfare", benchmark)
        drivers_get = sample.mean("mean_payoff", benchmark)
        lines.append(
            f"- **{mechanism(name).label}:** welfare goes from {percent(welfare[0])} to "
            f"{percent(welfare[-1])}. What drivers get goes from {percent(drivers_get[0])} to "
            f"{percent(drivers_get[-1])}."
        )
    return "\n".join(lines)
