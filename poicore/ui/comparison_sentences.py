"""What a comparison means, as HTML. Its test file holds each sentence to its numbers."""

import math
from html import escape

from poicore.formatting import BENCHMARK_NAMES, join_with_and, number, percent, unique_labels
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule, without_settings
from poicore.studies.comparison import Benchmark, Comparison, broken_assumptions
from poicore.studies.home.flow_reasons import FlowReasons
from poicore.ui.state import Pin


def _amount(comparison: Comparison, value: float, benchmark: Benchmark) -> str:
    ratio = comparison.ratio_of(value, benchmark)
    return number(value) if math.isnan(ratio) else percent(ratio)


def _path(comparison: Comparison, j: int) -> str:
    return escape(unique_labels(comparison.scenario.path_names)[j])


def _leaders(comparison: Comparison, benchmark: Benchmark) -> str:
    leaders = comparison.leaders()
    labels = join_with_and([mechanism(name).label for name in leaders])
    amount = _amount(comparison, comparison.outcomes[leaders[0]].delivered, benchmark)
    if comparison.benchmark(benchmark) > 0:
        amount += f" of {BENCHMARK_NAMES[benchmark]}"
    where = (
        "" if comparison.which == "typical" else f"At each one's {comparison.which} equilibrium, "
    )
    if len(leaders) > 1:
        return f"{where}<b>{labels} tie</b>, delivering {amount}."
    return f"{where}<b>{labels} delivers most</b>, {amount}."


def _left_alone(comparison: Comparison, benchmark: Benchmark) -> str:
    costs = [path.cost for path in comparison.scenario.paths]
    cheapest = [j for j, cost in enumerate(costs) if cost == min(costs)]
    amount = _amount(comparison, comparison.outcomes["none"].delivered, benchmark)
    if len(cheapest) == len(costs):
        return f"All paths cost the same, so left alone drivers go anywhere, and here get {amount}."
    where = (
        f"all take {_path(comparison, cheapest[0])}, the cheapest,"
        if len(cheapest) == 1
        else f"keep to the {len(cheapest)} cheapest paths"
    )
    return f"Left alone, drivers {where} and get {amount}."


def _shortfall(comparison: Comparison, name: str, benchmark: Benchmark) -> str:
    """What a mechanism hides, and whether it does worse than none at all."""
    outcome, alone = comparison.outcomes[name], comparison.outcomes.get("none")
    whole, kept = (_amount(comparison, v, benchmark) for v in (outcome.welfare, outcome.delivered))
    yours = is_slider_rule(name)
    hides = (name == "air" or yours) and outcome.withheld > comparison.tolerance and whole != kept
    behind = alone and outcome.delivered < alone.delivered - comparison.tolerance
    unmentioned = yours and name not in comparison.leaders()
    if not hides and not behind and not unmentioned:
        return ""
    text = f"{mechanism(name).label} {f'reaches {whole} but ' if hides else ''}delivers {kept}"
    if behind:
        close = alone and kept == _amount(comparison, alone.delivered, benchmark)
        text += f", <b>{'slightly ' if close else ''}less than No-Mech</b>"
    if outcome.welfare < -comparison.tolerance:
        return f"{text}: its trips cost more than their PoIs are worth."
    if hides:
        hidden = percent(1 - comparison.mean_access(name))
        return f"{text}: it steers by hiding {hidden} of the PoIs found from the average driver."
    return f"{text}."


def who_wins(comparison: Comparison, benchmark: Benchmark) -> str:
    if not comparison.outcomes:
        return "No mechanism was solved."
    parts = [_leaders(comparison, benchmark)]
    parts += [
        _left_alone(comparison, benchmark)
        if name == "none"
        else _shortfall(comparison, name, benchmark)
        for name in comparison.outcomes
    ]
    if not comparison.benchmark(benchmark) > 0:
        parts.append(f"Ratios are undefined, because {BENCHMARK_NAMES[benchmark]} is not above 0.")
    return " ".join(filter(None, parts))


def how_it_does(comparison: Comparison, name: str) -> str:
    """The part of `who_wins` that is about one mechanism, against the optimum."""
    amount = _amount(comparison, comparison.outcomes[name].delivered, "optimum")
    if name == "none":
        text = _left_alone(comparison, "optimum")
        claim = f"get {amount}"
    else:
        claim = f"delivers {amount}"
        text = _shortfall(comparison, name, "optimum") or f"{mechanism(name).label} {claim}."
    if comparison.optimum.welfare > 0:  # on the sandbox an earlier sentence has said of what
        return text.replace(claim, f"{claim} of the optimum", 1)
    return text


def your_rule(comparison: Comparison) -> str:
    """What the visitor's own rule does; empty if it is not shown."""
    names = filter(is_slider_rule, comparison.names)
    return " ".join(RuleSettings.parse(name).sentence for name in names)


def since_pinned(comparison: Comparison, pin: Pin, benchmark: Benchmark) -> str:
    before = pin.comparison
    as_shares = min(before.benchmark(benchmark), comparison.benchmark(benchmark)) > 0

    def delivered(result: Comparison, name: str) -> str:
        value = result.outcomes[name].delivered
        return _amount(result, value, benchmark) if as_shares else number(value)

    # The visitor's rule is compared with itself as it was set then.
    then = {without_settings(name): name for name in before.outcomes}
    pairs = [(then.get(without_settings(name)), name) for name in comparison.outcomes]
    changes = [
        f"{mechanism(name).label} {delivered(before, old)} → {delivered(comparison, name)}"
        for old, name in pairs
        if old
    ]
    return (
        f"<b>Thin bars are the pinned result</b> ({escape(pin.title)}; {before.which} "
        f"equilibrium). Delivered, then and now: {'; '.join(changes)}. The optimum's welfare: "
        f"{number(before.optimum.welfare)} → {number(comparison.optimum.welfare)}."
    )


def why_the_optimum(comparison: Comparison, causes: FlowReasons) -> str:
    level = number(comparison.rounded(causes.level))
    if causes.avoided is None:
        return (
            f"<b>The optimum</b> fills each path until one more trip adds {level} after its cost."
        )
    first = number(comparison.rounded(causes.next_trip[causes.avoided]))
    return (
        f"<b>The optimum</b> sends nobody down {_path(comparison, causes.avoided)}: after its "
        f"cost a first trip there adds {first}, and the last trip elsewhere adds {level}."
    )


def why_air(comparison: Comparison, causes: FlowReasons) -> str:
    """Said only where the first round adapts to the flow, and crowds its path."""
    air, j = comparison.outcomes.get("air"), causes.first_in_air
    if not air or len(air.flow) < 3 or not 0.5 < air.flow[j] < 0.995:
        return ""
    if abs(air.access[j] + air.flow[j] - 1) > 1e-9:
        return ""
    return (
        f"<b>AIR</b> sets {_path(comparison, j)}, first in interest, against all the rest. What "
        f"it hides there is divided among {len(air.flow) - 1} other paths, so each of them offers "
        f"little, and {percent(air.flow[j])} of drivers stay on {_path(comparison, j)}."
    )


def small_print(comparison: Comparison) -> str:
    """The reach of the promises that the chart marks, and of the search for extremes."""
    departures = broken_assumptions(comparison.scenario)
    text = "The paper's ¼ and ½ assume one PoI curve for all paths, and small costs"
    text += f"; here {join_with_and(departures)}." if departures else ", as here."
    if comparison.unproven:
        labels = join_with_and([mechanism(name).label for name in comparison.unproven])
        text += f" For {labels} this is the {comparison.which} equilibrium found, not a proven one."
    return text
