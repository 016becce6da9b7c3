"""A check of each result that the paper reports from its experiments, made on our own draws."""

from dataclasses import replace

from poicore.arrays import Floats
from poicore.studies.paper.claim_checks.verdict import ClaimVerdict, GetSample, experiment_verdict
from poicore.studies.paper.experiments import ByCheapWeight, heatmap
from poicore.studies.paper.reported_results import (
    REPORTED_GAINS,
    REPORTED_SPREADS,
    Spread,
    gains_over_no_mechanism,
)

_MIN_SHARE_OF_REPORTED_GAIN = 0.8  # that counts as reproducing it


def check_asp_reaches_reported_range(get_sample: GetSample) -> ClaimVerdict:
    """Check that ASP's heatmap of welfare over UB has the paper's range and trend."""
    sample = get_sample(heatmap, "asp")
    welfare = Spread.of(sample.mean("welfare", "ub"))
    sample_at_optimum = replace(sample, welfare=sample.optimum)
    optimum = Spread.of(sample_at_optimum.mean("welfare", "ub"))
    reason = (
        f"The typical equilibrium gives {welfare.span}, {welfare.trend} as the top weight grows. "
        f"The optimum itself is {optimum.span} of UB."
    )
    return experiment_verdict(reason, reproduced=welfare.resembles(REPORTED_SPREADS["asp"]))


def check_air_reaches_reported_range(get_sample: GetSample) -> ClaimVerdict:
    """Check that AIR's heatmap has the paper's range and trend, in welfare or in delivered."""
    sample = get_sample(heatmap, "air")
    welfare = Spread.of(sample.mean("welfare", "ub"))
    delivered = Spread.of(sample.mean("delivered", "ub"))
    reported = REPORTED_SPREADS["air"]
    reason = (
        f"Under our draws AIR reaches {welfare.span}, and delivers {delivered.span}. The paper "
        "does not fully specify its own draws."
    )
    reproduced = welfare.resembles(reported) or delivered.resembles(reported)
    return experiment_verdict(reason, reproduced=reproduced)


def check_mechanisms_reach_reported_gains(get_sample: GetSample) -> ClaimVerdict:
    """Check that at their best ASP and AIR multiply No-Mech's welfare as much as the paper says."""
    no_mechanism = get_sample(ByCheapWeight(), "none")
    air = get_sample(ByCheapWeight(), "air")
    asp = get_sample(ByCheapWeight(), "asp")

    def greatest_gain(values: Floats) -> float:
        return float(gains_over_no_mechanism(values, no_mechanism).max())

    gains = {"asp": greatest_gain(asp.welfare), "air": greatest_gain(air.welfare)}
    reason = (
        f"Under our draws, mean welfare is at most {gains['asp']:.1f}× No-Mech's with ASP and "
        f"{gains['air']:.1f}× with AIR, which delivers at most "
        f"{greatest_gain(air.delivered):.1f}×. The optimum itself is at most "
        f"{greatest_gain(no_mechanism.optimum):.1f}×."
    )
    reproduced = all(
        gain >= _MIN_SHARE_OF_REPORTED_GAIN * REPORTED_GAINS[name] for name, gain in gains.items()
    )
    return experiment_verdict(reason, reproduced=reproduced)
