"""The paper's main results, each beside what we find."""

from typing import NamedTuple

from poicore.formatting import number, percent
from poicore.mechanisms import mechanism
from poicore.studies.paper.claim_checks import examples
from poicore.studies.paper.claim_checks.experiment_checks import range_status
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
_SAME = "✓ The same"
_RANGE_VERDICTS = {
    "Roughly reproduced": "✓ About the same",
    "Exceeded": "✓ Higher",
    "Not reproduced": "✗ Different",
}


class ResultRow(NamedTuple):
    """One mechanism's answer to one question, in the paper and here."""

    label: str  # the mechanism's
    paper: str
    verdict: str  # how ours compares, such as "✓ Higher"
    ours: str


def results_table(get_sample: GetSample) -> dict[str, list[ResultRow]]:
    """The table's rows, under the question that they answer."""
    both = ("air", "asp")
    return {
        "Welfare in the worst case, as a share of the best possible": [
            _worst_case_row(name) for name in _WORST_EXAMPLES
        ],
        "Welfare in random games, as a share of the paper's upper bound (UB)": [
            _heatmap_row(name, get_sample) for name in both
        ],
        "Welfare in random games, divided by the welfare with no mechanism": [
            _gain_row(name, get_sample) for name in both
        ],
        "Promises: no payoff is below 0, no driver wants to switch, and the app keeps no money": [
            _promises_row(name) for name in both
        ],
        "Time that a computer needs to run the rule, with k paths and m types of driver": [
            ResultRow(mechanism(name).label, time, _SAME, "The paths' weights must be known first.")
            for name, time in _REPORTED_TIMES.items()
        ],
    }


def _worst_case_row(name: str) -> ResultRow:
    rule = mechanism(name)
    worst = examples.welfare_share(_WORST_EXAMPLES[name], name, "worst")
    ours = f"In one of our examples, welfare is {percent(worst)}."
    if not rule.guarantee:
        return ResultRow(rule.label, "As low as 0%", _SAME, ours)
    verdict = _SAME if worst >= rule.guarantee else "✗ Lower"
    return ResultRow(rule.label, f"At least {percent(rule.guarantee)}", verdict, ours)


def _heatmap_row(name: str, get_sample: GetSample) -> ResultRow:
    sample = get_sample(heatmap, name)
    welfare = Spread.of(sample.mean("welfare", "ub"))
    drivers_get = Spread.of(sample.mean("mean_payoff", "ub"))
    reported = REPORTED_SPREADS[name]
    verdict = _RANGE_VERDICTS[range_status(welfare, reported)]
    cause = "AIR hides PoIs, so" if name == "air" else "After payments,"
    ours = f"Welfare is {welfare.span}. {cause} drivers get {drivers_get.span}."
    return ResultRow(mechanism(name).label, reported.span, verdict, ours)


def _gain_row(name: str, get_sample: GetSample) -> ResultRow:
    no_mechanism = get_sample(by_favourite_weight, "none")
    gains = gains_over_no_mechanism(get_sample(by_favourite_weight, name).welfare, no_mechanism)
    paper = f"Up to {number(REPORTED_GAINS[name])} times"
    ours = f"We get {gains.min():.1f} to {times(gains.max())}, as the drivers' preferences vary."
    return ResultRow(mechanism(name).label, paper, "≈ It depends", ours)


def _promises_row(name: str) -> ResultRow:
    """Test the promises on the two saved games that strain them. An equilibrium always keeps IC."""
    nobody_loses, _ = examples.solve_case("unwilling", name, "worst").properties(name)["IR"]
    is_balanced, _ = examples.solve_case("surplus", name, "typical").properties(name)["BB"]
    broken = []
    if not nobody_loses:
        broken.append("A payoff can be below 0.")
    if not is_balanced:
        broken.append("The app can be left with money.")
    verdict = "✗ Not always" if broken else _SAME
    return ResultRow(mechanism(name).label, "All three are true", verdict, " ".join(broken))
