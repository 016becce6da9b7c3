"""The sentence under each experiment's chart, in Markdown: our result beside the paper's."""

from collections.abc import Mapping

from poicore.arrays import Floats
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import PATH_COUNTS, Sample
from poicore.studies.paper.reported_results import REPORTED_SPREADS, Spread, gains_over_no_mechanism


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
