"""Sentences, in HTML, that say what a comparison means. Tests check each against its numbers."""

import html
import math

from poicore.formatting import BENCHMARK_NAMES, join_with_and, number, percent, unique_labels
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule, without_settings
from poicore.studies.comparison import Benchmark, Comparison, broken_assumptions
from poicore.studies.home.flow_reasons import FlowReasons
from poicore.ui.state import Pin

_MIN_USEFUL_LIFT = 0.1  # as a share of the PoIs found


def describe_all_mechanisms(comparison: Comparison, benchmark: Benchmark) -> str:
    """Say which mechanism delivers most, what drivers do alone, and where others fall short."""
    if not comparison.outcomes:
        return "No mechanism was solved."
    sentences = [_describe_leaders(comparison, benchmark)]
    for name in comparison.outcomes:
        if name == "none":
            sentences.append(_describe_no_mechanism(comparison, benchmark))
        elif shortfall := _describe_shortfall(comparison, name, benchmark):
            sentences.append(shortfall)
    if not comparison.benchmark_value(benchmark) > 0:
        benchmark_name = BENCHMARK_NAMES[benchmark]
        sentences.append(f"Ratios are undefined, because {benchmark_name} is not above 0.")
    return " ".join(sentences)


def describe_one_mechanism(comparison: Comparison, name: str) -> str:
    """Say in one sentence what a solved mechanism delivers, measured against the optimum."""
    delivered = _format_welfare(comparison, comparison.outcomes[name].delivered, "optimum")
    if name == "none":
        phrase = f"get {delivered}"
        sentence = _describe_no_mechanism(comparison, "optimum")
    else:
        phrase = f"delivers {delivered}"
        sentence = _describe_shortfall(comparison, name, "optimum")
        if not sentence:
            sentence = f"{mechanism(name).label} {phrase}."
    if comparison.optimum.welfare > 0:
        # In `describe_all_mechanisms`, an earlier sentence has said what the percentage is of.
        return sentence.replace(phrase, f"{phrase} of the optimum", 1)
    return sentence


def air_hides_much(comparison: Comparison) -> bool:
    """Whether AIR hides so much that lifting it would give drivers clearly more."""
    air = comparison.outcomes.get("air")
    if air is None or air.withheld <= comparison.tolerance:
        return False
    lift = 1 - air.access.max()
    return bool(lift >= _MIN_USEFUL_LIFT)


def describe_slider_rule(comparison: Comparison) -> str:
    """Say what the visitor's own rule does. Empty if it is not in the comparison."""
    names = filter(is_slider_rule, comparison.names)
    return " ".join(RuleSettings.parse(name).sentence for name in names)


def describe_change_since_pin(comparison: Comparison, pin: Pin, benchmark: Benchmark) -> str:
    """Say what each mechanism delivered in the pinned result, and what it delivers now."""
    pinned = pin.comparison
    # Both sides are percentages, or else both are plain numbers.
    as_shares = min(pinned.benchmark_value(benchmark), comparison.benchmark_value(benchmark)) > 0

    def format_delivered(result: Comparison, name: str) -> str:
        delivered = result.outcomes[name].delivered
        return _format_welfare(result, delivered, benchmark) if as_shares else number(delivered)

    # The visitor's rule is compared with itself as it was set then.
    pinned_names = {without_settings(name): name for name in pinned.outcomes}
    changes = []
    for name in comparison.outcomes:
        if pinned_name := pinned_names.get(without_settings(name)):
            before = format_delivered(pinned, pinned_name)
            after = format_delivered(comparison, name)
            changes.append(f"{mechanism(name).label} {before} → {after}")
    return (
        f"<b>Thin bars are the pinned result</b> ({html.escape(pin.title)}; {pinned.which} "
        f"equilibrium). Delivered, then and now: {'; '.join(changes)}. The optimum's welfare: "
        f"{number(pinned.optimum.welfare)} → {number(comparison.optimum.welfare)}."
    )


def explain_optimum(comparison: Comparison, reasons: FlowReasons) -> str:
    """Say how far the optimum fills the paths or, if it leaves one empty, why."""
    last_trip = number(comparison.zero_if_negligible(reasons.marginal_welfare_in_use))
    empty_path = reasons.cheapest_empty_path
    if empty_path is None:
        return (
            "<b>The optimum</b> fills each path until one more trip adds "
            f"{last_trip} after its cost."
        )
    first_trip = number(comparison.zero_if_negligible(reasons.marginal_welfare[empty_path]))
    return (
        f"<b>The optimum</b> sends nobody down {_path_label(comparison, empty_path)}: after its "
        f"cost a first trip there adds {first_trip}, and the last trip elsewhere adds {last_trip}."
    )


def explain_air(comparison: Comparison, reasons: FlowReasons) -> str:
    """Say why AIR crowds the path of its first round. Empty where that explanation does not fit.

    It fits three paths or more, when most drivers but not all take that path, and its access
    adapts to the flow as γ_j = 1 − x_j.
    """
    air = comparison.outcomes.get("air")
    if not air or len(air.flow) < 3:
        return ""
    j = reasons.air_first_path
    is_crowded = 0.5 < air.flow[j] < 0.995  # any more is written as 100%
    access_adapts = abs(air.access[j] + air.flow[j] - 1) <= 1e-9
    if not (is_crowded and access_adapts):
        return ""
    path_label = _path_label(comparison, j)
    return (
        f"<b>AIR</b> sets {path_label}, first in interest, against all the rest. What "
        f"it hides there is divided among {len(air.flow) - 1} other paths, so each of them offers "
        f"little, and {percent(air.flow[j])} of drivers stay on {path_label}."
    )


def describe_caveats(comparison: Comparison) -> str:
    """Say whether the paper's guarantees apply here, and which extremes are not proven."""
    text = "The paper's ¼ and ½ assume one PoI curve for all paths, and small costs"
    if broken := broken_assumptions(comparison.scenario):
        text += f"; here {join_with_and(broken)}."
    else:
        text += ", as here."
    if comparison.unproven:
        labels = join_with_and([mechanism(name).label for name in comparison.unproven])
        text += f" For {labels} this is the {comparison.which} equilibrium found, not a proven one."
    return text


def _describe_leaders(comparison: Comparison, benchmark: Benchmark) -> str:
    """Say which mechanism delivers most, or which tie, and how much."""
    leaders = comparison.leaders()
    labels = join_with_and([mechanism(name).label for name in leaders])
    delivered = _format_welfare(comparison, comparison.outcomes[leaders[0]].delivered, benchmark)
    if comparison.benchmark_value(benchmark) > 0:
        delivered += f" of {BENCHMARK_NAMES[benchmark]}"
    opening = ""
    if comparison.which != "typical":
        opening = f"At each one's {comparison.which} equilibrium, "
    if len(leaders) > 1:
        return f"{opening}<b>{labels} tie</b>, delivering {delivered}."
    return f"{opening}<b>{labels} delivers most</b>, {delivered}."


def _describe_no_mechanism(comparison: Comparison, benchmark: Benchmark) -> str:
    """Say where drivers go when they are left alone, and what they get."""
    costs = [path.cost for path in comparison.scenario.paths]
    least_cost = min(costs)
    cheapest_paths = [j for j, cost in enumerate(costs) if cost == least_cost]
    delivered = _format_welfare(comparison, comparison.outcomes["none"].delivered, benchmark)
    if len(cheapest_paths) == len(costs):
        return (
            f"All paths cost the same, so left alone drivers go anywhere, and here get {delivered}."
        )
    if len(cheapest_paths) == 1:
        choice = f"all take {_path_label(comparison, cheapest_paths[0])}, the cheapest,"
    else:
        choice = f"keep to the {len(cheapest_paths)} cheapest paths"
    return f"Left alone, drivers {choice} and get {delivered}."


def _describe_shortfall(comparison: Comparison, name: str, benchmark: Benchmark) -> str:
    """Say what a mechanism hides, and whether it delivers less than no mechanism at all.

    Empty if there is neither to report, except for the visitor's own rule: that gets a sentence
    here whenever it is not among the leaders.
    """
    outcome = comparison.outcomes[name]
    welfare = _format_welfare(comparison, outcome.welfare, benchmark)
    delivered = _format_welfare(comparison, outcome.delivered, benchmark)
    is_own_rule = is_slider_rule(name)
    visibly_withholds = outcome.withheld > comparison.tolerance and welfare != delivered
    reports_hiding = visibly_withholds and (name == "air" or is_own_rule)
    worse_than_none = _worse_than_none_clause(comparison, name, benchmark)
    needs_mention = is_own_rule and name not in comparison.leaders()
    if not (reports_hiding or worse_than_none or needs_mention):
        return ""

    text = mechanism(name).label
    if reports_hiding:
        text += f" reaches {welfare} but"
    text += f" delivers {delivered}{worse_than_none}"
    if outcome.welfare < -comparison.tolerance:
        return f"{text}: its trips cost more than their PoIs are worth."
    if reports_hiding:
        hidden = percent(1 - comparison.mean_access(name))
        return f"{text}: it steers by hiding {hidden} of the PoIs found from the average driver."
    return f"{text}."


def _worse_than_none_clause(comparison: Comparison, name: str, benchmark: Benchmark) -> str:
    """Return ", less than No-Mech" if the mechanism delivers less than that does, and else ""."""
    delivered = comparison.outcomes[name].delivered
    no_mechanism = comparison.outcomes.get("none")
    if not no_mechanism or delivered >= no_mechanism.delivered - comparison.tolerance:
        return ""
    own_text = _format_welfare(comparison, delivered, benchmark)
    no_mechanism_text = _format_welfare(comparison, no_mechanism.delivered, benchmark)
    if own_text == no_mechanism_text:
        return ", <b>slightly less than No-Mech</b>"
    return ", <b>less than No-Mech</b>"


def _format_welfare(comparison: Comparison, welfare: float, benchmark: Benchmark) -> str:
    """Write welfare as a percentage of the benchmark, or as a number where that is undefined."""
    ratio = comparison.ratio_of(welfare, benchmark)
    return number(welfare) if math.isnan(ratio) else percent(ratio)


def _path_label(comparison: Comparison, j: int) -> str:
    """Return the label of path j, escaped for HTML."""
    return html.escape(unique_labels(comparison.scenario.path_names)[j])
