"""Sentences, in HTML, that say what a comparison means. Tests check each against its numbers.

Welfare comes first, because it is the paper's measure. What drivers get of it comes second.
"""

import html
import math

from poicore.formatting import BENCHMARK_NAMES, join_with_and, number, percent, unique_labels
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule
from poicore.results import Outcome
from poicore.studies.comparison import Benchmark, Comparison

_MIN_USEFUL_LIFT = 0.1  # as a share of the PoIs found
SAME_FLOW = 1e-6  # flows that differ by a smaller share of the drivers count as equal
NEARLY_ALL = 0.995  # a greater share is written as 100%
_ALWAYS_DESCRIBED = ("air", "air-lifted", "asp")  # the charts speak for the rest, unless they lead


def describe_welfare(comparison: Comparison, benchmark: Benchmark) -> str:
    """Say which mechanism gives the most welfare, what happens with none, and what others do."""
    if not comparison.outcomes:
        return "No mechanism was solved."
    leaders = comparison.leaders()
    most_welfare = comparison.outcomes[leaders[0]].welfare
    if _amount(comparison, most_welfare, benchmark) == "0%":
        leaders = []  # to name them would sound like a win
    sentences = [_describe_leaders(comparison, leaders, most_welfare, benchmark)]
    if "none" in comparison.outcomes:
        welfare = _amount(comparison, comparison.outcomes["none"].welfare, benchmark)
        ending = "." if "none" in leaders else f", and welfare is {welfare}."
        sentences.append(_where_drivers_go_alone(comparison) + ending)
    for name in _names_to_describe(comparison, leaders):
        if name not in leaders and not _repeats_air(comparison, name):
            welfare = _amount(comparison, comparison.outcomes[name].welfare, benchmark)
            sentences.append(_describe_change(comparison, name, benchmark, welfare))
    if not comparison.benchmark_value(benchmark) > 0:
        benchmark_name = BENCHMARK_NAMES[benchmark]
        sentences.append(f"These are not percentages, because {benchmark_name} is not above 0.")
    return " ".join(sentences)


def describe_what_drivers_get(comparison: Comparison, benchmark: Benchmark) -> str:
    """Say how much of each mechanism's welfare reaches the drivers, and where the rest goes."""
    names = _names_to_describe(comparison, comparison.leaders())
    sentences = [_describe_payoff(comparison, name, benchmark) for name in names]
    outcomes = [comparison.outcomes[name] for name in names]
    if any(_gets_visibly_less(comparison, outcome, benchmark) for outcome in outcomes):
        sentences.insert(0, "Not all welfare reaches the drivers.")
    return " ".join(sentences)


def describe_one_mechanism(comparison: Comparison, name: str) -> str:
    """Say what welfare a solved mechanism gives, against the optimum's, and what drivers get."""
    welfare = _amount_of_benchmark(comparison, comparison.outcomes[name].welfare, "optimum")
    if name == "none":
        return f"{_where_drivers_go_alone(comparison)}, and welfare is {welfare}."
    change = _describe_change(comparison, name, "optimum", welfare)
    return f"{change} {_describe_payoff(comparison, name, 'optimum')}"


def air_hides_much(comparison: Comparison) -> bool:
    """Whether AIR hides so much that lifting it would give drivers clearly more."""
    air = comparison.outcomes.get("air")
    if air is None or air.withheld <= comparison.tolerance:
        return False
    lift = 1 - max(air.access.tolist())
    return bool(lift >= _MIN_USEFUL_LIFT)


def describe_slider_rule(comparison: Comparison) -> str:
    """Say what the visitor's own rule does. Empty if it is not in the comparison."""
    names = filter(is_slider_rule, comparison.names)
    return " ".join(RuleSettings.parse(name).sentence for name in names)


def _names_to_describe(comparison: Comparison, leaders: list[str]) -> list[str]:
    """Return the solved mechanisms that get sentences of their own, besides No-Mech."""
    return [
        name
        for name in comparison.outcomes
        if name != "none" and (name in _ALWAYS_DESCRIBED or name in leaders or is_slider_rule(name))
    ]


def _describe_leaders(
    comparison: Comparison, leaders: list[str], most_welfare: float, benchmark: Benchmark
) -> str:
    """Say how much the most welfare is, and which mechanisms give it if any are named."""
    welfare = _amount_of_benchmark(comparison, most_welfare, benchmark)
    if leaders:
        labels = join_with_and([mechanism(name).label for name in leaders])
        verb = "gives" if len(leaders) == 1 else "tie for"
        sentence = f"<b>{labels} {verb} the most welfare: {welfare}.</b>"
    else:
        opening = "Even" if comparison.which == "typical" else "even"
        sentence = f"<b>{opening} the highest welfare here is only {welfare}.</b>"
    if comparison.which == "typical":
        return sentence
    return f"At each mechanism's {comparison.which} equilibrium, {sentence}"


def _where_drivers_go_alone(comparison: Comparison) -> str:
    """Say where drivers go with no mechanism, in a sentence that has no full stop yet."""
    costs = [path.cost for path in comparison.scenario.paths]
    least_cost = min(costs)
    cheapest_count = costs.count(least_cost)
    if cheapest_count == len(costs):
        return "All paths cost the same, so with no mechanism drivers may take any of them"
    if cheapest_count > 1:
        return f"With no mechanism, drivers keep to the {cheapest_count} cheapest paths"
    path_label = path_label_html(comparison, costs.index(least_cost))
    return f"With no mechanism, every driver takes the cheapest path, {path_label}"


def _describe_change(comparison: Comparison, name: str, benchmark: Benchmark, welfare: str) -> str:
    """Say how a mechanism's welfare, which is written as `welfare`, compares with No-Mech's."""
    label = mechanism(name).label
    outcome = comparison.outcomes[name]
    alone = comparison.outcomes.get("none")
    if alone is None:
        return f"{label} gives a welfare of {welfare}."
    moved = _drivers_moved(alone, outcome)
    if moved < 1 - NEARLY_ALL:
        who = "no driver" if moved < SAME_FLOW else "almost no drivers"
        return f"{label} moves {who}, and welfare is {welfare}."
    if _look_equal(comparison, outcome.welfare, alone.welfare, benchmark):
        return f"{label} moves drivers, but welfare stays at {welfare}."
    verb = "raises" if outcome.welfare > alone.welfare else "lowers"
    return f"{label} {verb} welfare to {welfare}."


def _describe_payoff(comparison: Comparison, name: str, benchmark: Benchmark) -> str:
    """Say what the average driver gets under a mechanism, and why that is not all its welfare."""
    label = mechanism(name).label
    outcome = comparison.outcomes[name]
    causes = _why_drivers_do_not_get_the_welfare(comparison, name, benchmark)
    payoff = _amount(comparison, outcome.mean_payoff, benchmark)
    if outcome.mean_payoff < -comparison.tolerance:
        opening = f"{label} {causes}, and" if causes else f"Under {label},"
        if payoff == "0%":
            return f"{opening} drivers make a small loss, which rounds to {payoff}."
        return f"{opening} drivers make a loss: they get {payoff}."
    if not causes:
        amount = payoff if payoff in ("0%", "0") else f"the whole {payoff}"
        return f"{label} leaves drivers with {amount}."

    if outcome.mean_payoff < outcome.welfare / 2:
        payoff = f"only {payoff}"
    if _gives_less_than_no_mechanism(comparison, outcome.mean_payoff, benchmark):
        payoff += ", which is less than with no mechanism"
    return f"{label} {causes}, so drivers get {payoff}."


def _gets_visibly_less(comparison: Comparison, outcome: Outcome, benchmark: Benchmark) -> bool:
    """Whether drivers get less than the welfare, by enough to show in the rounded figures."""
    if outcome.mean_payoff >= outcome.welfare - comparison.tolerance:
        return False
    return not _look_equal(comparison, outcome.mean_payoff, outcome.welfare, benchmark)


def _gives_less_than_no_mechanism(
    comparison: Comparison, payoff: float, benchmark: Benchmark
) -> bool:
    """Whether No-Mech gives drivers more than this, by enough to show in the rounded figures."""
    alone = comparison.outcomes.get("none")
    if alone is None or payoff >= alone.mean_payoff:
        return False
    return not _look_equal(comparison, payoff, alone.mean_payoff, benchmark)


def _why_drivers_do_not_get_the_welfare(
    comparison: Comparison, name: str, benchmark: Benchmark
) -> str:
    """Say what a mechanism hides, keeps or pays in, in words that follow its label.

    Empty if none of that is enough to show in the rounded figures.
    """
    outcome = comparison.outcomes[name]
    hides = outcome.withheld > comparison.tolerance
    moves_money = abs(outcome.balance) > comparison.tolerance
    welfare_is_all_paid = _look_equal(comparison, outcome.welfare, outcome.mean_payoff, benchmark)
    if welfare_is_all_paid and not (hides and moves_money):
        return ""

    causes = []
    if hides:
        causes.append(_what_is_hidden(comparison, name))
    if moves_money and outcome.balance < 0:
        causes.append("has the app pay money in")
    elif moves_money and outcome.balance > outcome.welfare:
        causes.append("lets the app keep more money than the whole welfare")
    elif moves_money and outcome.balance > outcome.welfare / 2:
        causes.append("lets the app keep most of the welfare as charges")
    elif moves_money:
        causes.append("lets the app keep some money")
    return " and ".join(causes)


def _what_is_hidden(comparison: Comparison, name: str) -> str:
    """Say how many of the PoIs found a mechanism hides from the average driver."""
    if _repeats_air(comparison, name):
        access = comparison.mean_access(name)
        if access > comparison.mean_access("air") + 1 - NEARLY_ALL:
            return "sends drivers where AIR does but hides less"
    hidden = 1 - comparison.mean_access(name)
    if hidden > NEARLY_ALL:
        return "hides practically all the PoIs"
    if hidden > 0.55:
        return "hides most PoIs"
    return "hides about half the PoIs" if hidden > 0.45 else "hides some PoIs"


def _repeats_air(comparison: Comparison, name: str) -> bool:
    """Whether this is lifted AIR, at the same flow at which AIR is shown."""
    if name != "air-lifted" or "air" not in comparison.outcomes:
        return False
    return _drivers_moved(comparison.outcomes["air"], comparison.outcomes[name]) < SAME_FLOW


def _drivers_moved(before: Outcome, after: Outcome) -> float:
    """Return the least share of the drivers who must change path to turn one flow into another."""
    pairs = zip(before.flow.tolist(), after.flow.tolist(), strict=True)
    return sum(max(new - old, 0) for old, new in pairs)


def _look_equal(comparison: Comparison, one: float, other: float, benchmark: Benchmark) -> bool:
    """Whether two amounts of welfare are written alike."""
    return _amount(comparison, one, benchmark) == _amount(comparison, other, benchmark)


def _amount(comparison: Comparison, welfare: float, benchmark: Benchmark) -> str:
    """Write welfare as a percentage of the benchmark, or as a number where that is undefined."""
    ratio = comparison.ratio_of(welfare, benchmark)
    return number(welfare) if math.isnan(ratio) else percent(ratio)


def _amount_of_benchmark(comparison: Comparison, welfare: float, benchmark: Benchmark) -> str:
    """Write welfare as `_amount` does, and say what a percentage is a share of."""
    amount = _amount(comparison, welfare, benchmark)
    if comparison.benchmark_value(benchmark) > 0:
        return f"{amount} of {BENCHMARK_NAMES[benchmark]}"
    return amount


def path_label_html(comparison: Comparison, j: int) -> str:
    """Return the label of path j, escaped for HTML."""
    return html.escape(unique_labels(comparison.scenario.path_names)[j])
