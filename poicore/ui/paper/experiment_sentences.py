"""The words under each experiment's chart, in Markdown: our result beside the paper's."""

from collections.abc import Mapping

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
    "Roughly reproduced": "which is about the same",
    "Exceeded": "which is lower",
    "Not reproduced": "which is different",
}


def heatmap_sentence(name: str, sample: Sample, measure: Measure, benchmark: Benchmark) -> str:
    """A paragraph on welfare, beside the paper's, and one on what drivers get.

    The one about `measure`, which the chart shows, comes first and opens in bold.
    """
    of_benchmark = f"of {SHORT_BENCHMARK_NAMES[benchmark]}"
    welfare = Spread.of(sample.mean("welfare", benchmark))
    drivers_get = Spread.of(sample.mean("mean_payoff", benchmark))
    on_welfare = f"Welfare is {welfare.span} {of_benchmark}."
    on_drivers = (
        f"{_drivers_after_losses(sample, benchmark)} get {drivers_get.span} {of_benchmark}."
    )
    details = (
        f"{_the_papers_welfare(name, welfare, benchmark)} Our welfare {welfare.trend} as the "
        "favourite path's weight grows."
    )
    if measure == "welfare":
        return f"**{on_welfare}** {details}\n\n{on_drivers}"
    return f"**{on_drivers}**\n\n{on_welfare} {details}"


def _the_papers_welfare(name: str, ours: Spread, benchmark: Benchmark) -> str:
    if name not in REPORTED_SPREADS:
        return "The paper does not test this mechanism."
    reported = REPORTED_SPREADS[name]
    if benchmark != "ub":
        return f"The paper reports {reported.span} of UB, so choose UB to compare."
    return f"The paper reports {reported.span}, {_COMPARISONS[range_status(ours, reported)]}."


def _drivers_after_losses(sample: Sample, benchmark: Benchmark) -> str:
    """How the sentence on what drivers get begins. No built-in mechanism both hides and charges."""

    def span(measure: Measure) -> str:
        return Spread.of(sample.mean(measure, benchmark)).span

    if span("delivered") != span("welfare"):
        return "Because the app hides PoIs, drivers"
    if span("mean_payoff") != span("welfare"):
        return "After payments to and from the app, drivers"
    return "Drivers"


def floor_sentence(air: Sample, benchmark: Benchmark) -> str:
    """Give the floor's range beside the paper's for AIR, and how often AIR is above the floor."""
    floor = Spread.of(air.mean("floor", benchmark))
    games_above = int((air.welfare > air.floor).sum())
    return (
        f"**The floor is {floor.span} of {SHORT_BENCHMARK_NAMES[benchmark]}.** It {floor.trend} as "
        "the favourite path's weight grows. The paper's result for AIR is "
        f"{REPORTED_SPREADS['air'].span} of UB, and it rises. AIR's welfare is above the floor in "
        f"{games_above:,} of the {air.welfare.size:,} games behind all the squares."
    )


def favourite_weight_sentence(samples: Mapping[str, Sample]) -> str:
    """Give each mechanism's range of gains over No-Mech in `by_favourite_weight`."""
    lines = [
        f"The paper reports up to {REPORTED_GAINS['air']} times No-Mech's welfare for AIR, and "
        f"{REPORTED_GAINS['asp']} times for ASP. The gain depends on how much drivers favour one "
        "path, which the paper does not say."
    ]
    for name, sample in samples.items():
        if name != "none":
            welfare = gains_over_no_mechanism(sample.welfare, samples["none"])
            drivers_get = gains_over_no_mechanism(sample.mean_payoff, samples["none"])
            lines.append(
                f"- **{mechanism(name).label}:** welfare is {welfare.min():.1f} to "
                f"{times(welfare.max())} as high. Drivers get {drivers_get.min():.1f} to "
                f"{times(drivers_get.max())} as much."
            )
    return "\n".join(lines)


def cheap_weight_sentence(samples: Mapping[str, Sample], benchmark: Benchmark) -> str:
    """Give each mechanism's share of the benchmark, at both ends of `ByCheapWeight`."""
    opening = (
        "The paper finds that its mechanisms help less when the cheapest path has more weight. "
        f"Here that weight grows from {percent(CHEAP_WEIGHTS[0])} to {percent(CHEAP_WEIGHTS[-1])}."
    )
    return _from_end_to_end(opening, samples, benchmark)


def path_count_sentence(samples: Mapping[str, Sample], benchmark: Benchmark) -> str:
    """Give each mechanism's share of the benchmark, on the fewest paths and on the most."""
    opening = (
        f"The paper tests six paths only. Here the number grows from {PATH_COUNTS[0]} to "
        f"{PATH_COUNTS[-1]}."
    )
    return _from_end_to_end(opening, samples, benchmark)


def _from_end_to_end(opening: str, samples: Mapping[str, Sample], benchmark: Benchmark) -> str:
    """The opening, and a list of each mechanism's results at the two ends of its line."""
    lines = [f"{opening} The numbers below are shares of {SHORT_BENCHMARK_NAMES[benchmark]}."]
    for name, sample in samples.items():
        welfare = sample.mean("welfare", benchmark)
        drivers_get = sample.mean("mean_payoff", benchmark)
        lines.append(
            f"- **{mechanism(name).label}:** welfare goes from {percent(welfare[0])} to "
            f"{percent(welfare[-1])}. Drivers get {percent(drivers_get[0])} at first, and "
            f"{percent(drivers_get[-1])} at the end."
        )
    return "\n".join(lines)
