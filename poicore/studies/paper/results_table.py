"""The paper's main results, each beside what we find."""

from typing import NamedTuple

from poicore.formatting import number, percent
from poicore.mechanisms import mechanism
from poicore.studies.paper.claim_checks import examples
from poicore.studies.paper.claim_checks.verdict import GetSample
from poicore.studies.paper.experiments import by_favourite_weight, heatmap
from poicore.studies.paper.reported_results import (
    REPORTED_GAINS,
    REPORTED_SPREADS,
    Spread,
    gains_over_no_mechanism,
    times,
)

# The saved games in which each mechanism's worst equilibrium has the least welfare.
_WORST_EXAMPLES = {"none": "one-sided", "air": "one-sided", "asp": "six-linear"}
_REPORTED_TIMES = {"air": "O(k log k + log m)", "asp": "O(k log k)"}


class ResultRow(NamedTuple):
    """One mechanism's answer to one question, in the paper and here."""

    label: str  # the mechanism's
    paper: str
    ours: str


def results_table(get_sample: GetSample) -> dict[str, list[ResultRow]]:
    """The table's rows, under the question that they answer."""
    both = ("air", "asp")
    return {
        "Welfare in the worst case (the price of anarchy), as a share of the best possible": [
            _worst_case_row(name) for name in _WORST_EXAMPLES
        ],
        "Welfare in random games, as a share of the paper's upper bound (UB)": [
            _heatmap_row(name, get_sample) for name in both
        ],
        "Welfare in random games, as a multiple of No-Mech's": [
            _gain_row(name, get_sample) for name in both
        ],
        "Three promises: no driver loses, none gains by switching, and the app breaks even": [
            _promises_row(name) for name in both
        ],
        "Computing time, with k paths and m types of driver": [
            ResultRow(mechanism(name).label, time, "The same, after O(km) to average preferences")
            for name, time in _REPORTED_TIMES.items()
        ],
    }


def _worst_case_row(name: str) -> ResultRow:
    rule = mechanism(name)
    case = _WORST_EXAMPLES[name]
    paper = f"At least {percent(rule.guarantee)}" if rule.guarantee else "As low as 0%"
    worst = percent(examples.welfare_share(case, name, "worst"))
    return ResultRow(rule.label, paper, f"{worst}, in a game chosen to be hard for it")


def _heatmap_row(name: str, get_sample: GetSample) -> ResultRow:
    sample = get_sample(heatmap, name)
    welfare = Spread.of(sample.mean("welfare", "ub"))
    drivers_get = Spread.of(sample.mean("mean_payoff", "ub"))
    cause = "It hides PoIs, so" if name == "air" else "After payments,"
    ours = f"{welfare.span}. {cause} drivers get {drivers_get.span}."
    return ResultRow(mechanism(name).label, REPORTED_SPREADS[name].span, ours)


def _gain_row(name: str, get_sample: GetSample) -> ResultRow:
    no_mechanism = get_sample(by_favourite_weight, "none")
    gains = gains_over_no_mechanism(get_sample(by_favourite_weight, name).welfare, no_mechanism)
    ours = f"{gains.min():.1f} to {times(gains.max())}, depending on the drivers' preferences"
    return ResultRow(mechanism(name).label, f"Up to {number(REPORTED_GAINS[name])} times", ours)


def _promises_row(name: str) -> ResultRow:
    """Test the promises on the two saved games that strain them. An equilibrium always keeps IC."""
    nobody_loses, _ = examples.solve_case("unwilling", name, "worst").properties(name)["IR"]
    breaks_even, _ = examples.solve_case("surplus", name, "typical").properties(name)["BB"]
    broken = []
    if not nobody_loses:
        broken.append("Drivers can lose.")
    if not breaks_even:
        broken.append("The app may not break even.")
    kept = "Keeps all three"
    return ResultRow(mechanism(name).label, kept, " ".join(broken) or kept)
