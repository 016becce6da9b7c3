"""A check of each result that the paper reports from its experiments, made on our own draws."""

from dataclasses import replace

from poicore.formatting import percent
from poicore.studies.paper.claim_checks.verdict import ClaimStatus, ClaimVerdict, GetSample
from poicore.studies.paper.experiments import FAVOURITE_WEIGHTS, by_favourite_weight, heatmap
from poicore.studies.paper.reported_results import (
    REPORTED_GAINS,
    REPORTED_SPREADS,
    Spread,
    gains_over_no_mechanism,
    times,
)

_MIN_SHARE_OF_REPORTED_GAIN = 0.75  # that counts as a gain of the same size


def range_status(ours: Spread, reported: Spread) -> ClaimStatus:
    """How a heatmap of ours compares with the paper's."""
    if ours.resembles(reported):
        return "Roughly reproduced"
    return "Exceeded" if ours.low > reported.high else "Not reproduced"


def check_asp_reaches_reported_range(get_sample: GetSample) -> ClaimVerdict:
    """Check that ASP's heatmap of welfare over UB has the paper's range and trend."""
    sample = get_sample(heatmap, "asp")
    welfare = Spread.of(sample.mean("welfare", "ub"))
    drivers_get = Spread.of(sample.mean("mean_payoff", "ub"))
    sample_at_optimum = replace(sample, welfare=sample.optimum)
    optimum = Spread.of(sample_at_optimum.mean("welfare", "ub"))
    air_cells = get_sample(heatmap, "air").mean("welfare", "ub")
    air_leads = int((air_cells > sample.mean("welfare", "ub")).sum())
    reason = (
        f"In our random games, ASP's welfare is {welfare.span} of UB, and drivers get "
        f"{drivers_get.span}. Welfare {welfare.trend} as the favourite path's weight grows. Even "
        f"the best possible welfare is only {optimum.span} of UB. In the paper, ASP always beats "
        f"AIR. Here, AIR has more welfare in {air_leads} of the heatmap's {air_cells.size} squares."
    )
    return ClaimVerdict(range_status(welfare, REPORTED_SPREADS["asp"]), reason)


def check_air_reaches_reported_range(get_sample: GetSample) -> ClaimVerdict:
    """Check AIR's heatmap of welfare over UB against the paper's, and set the floor beside both."""
    sample = get_sample(heatmap, "air")
    welfare = Spread.of(sample.mean("welfare", "ub"))
    drivers_get = Spread.of(sample.mean("mean_payoff", "ub"))
    floor = Spread.of(sample.mean("floor", "ub"))
    reported = REPORTED_SPREADS["air"]
    like_or_unlike = "like" if floor.resembles(reported) else "unlike"
    reason = (
        f"In our random games, AIR's welfare is {welfare.span} of UB, and {welfare.trend} as the "
        f"favourite path's weight grows. AIR hides PoIs, so drivers get {drivers_get.span}. A low "
        f"estimate that counts only the favourite path, which we call the floor, is {floor.span} "
        f"of UB and {floor.trend}, {like_or_unlike} the paper's result."
    )
    return ClaimVerdict(range_status(welfare, reported), reason)


def check_mechanisms_reach_reported_gains(get_sample: GetSample) -> ClaimVerdict:
    """Check that ASP and AIR multiply No-Mech's welfare about as much as the paper says.

    The result depends on preferences if they do so only when drivers have a favourite path.
    """
    no_mechanism = get_sample(by_favourite_weight, "none")
    samples = {name: get_sample(by_favourite_weight, name) for name in REPORTED_GAINS}
    gains = {name: gains_over_no_mechanism(samples[name].welfare, no_mechanism) for name in samples}
    optimum = gains_over_no_mechanism(no_mechanism.optimum, no_mechanism)
    air_drivers = gains_over_no_mechanism(samples["air"].mean_payoff, no_mechanism)
    as_drawn, strongest = 0, -1  # the experiment's rows

    def is_as_reported(row: int) -> bool:
        return all(
            gains[name][row] >= _MIN_SHARE_OF_REPORTED_GAIN * reported
            for name, reported in REPORTED_GAINS.items()
        )

    reason = (
        "The paper does not say how much drivers favour any one path. Our random drivers like all "
        f"paths about equally, so even the best possible welfare is only {times(optimum[as_drawn])}"
        f" No-Mech's. ASP reaches {times(gains['asp'][as_drawn])} and AIR "
        f"{times(gains['air'][as_drawn])}. If one favourite path has "
        f"{percent(FAVOURITE_WEIGHTS[-1])} of the weight, ASP reaches "
        f"{times(gains['asp'][strongest])} and AIR {times(gains['air'][strongest])}. Under AIR, "
        f"drivers then get {times(air_drivers[strongest])} what they get with no mechanism."
    )
    if is_as_reported(as_drawn):
        return ClaimVerdict("Roughly reproduced", reason)
    if is_as_reported(strongest):
        return ClaimVerdict("Depends on preferences", reason)
    return ClaimVerdict("Not reproduced", reason)
