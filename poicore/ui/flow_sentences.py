"""Sentences, in HTML, that say why drivers go where they do under the optimum, AIR and ASP."""

from poicore.formatting import number, percent
from poicore.results import Outcome
from poicore.studies.comparison import Comparison
from poicore.studies.home.flow_reasons import FlowReasons
from poicore.ui.verdict_sentences import NEARLY_ALL, SAME_FLOW, path_label_html


def explain_optimum(comparison: Comparison, reasons: FlowReasons) -> str:
    """Say how far the optimum fills the paths or, if it leaves one empty, why."""
    last_trip = number(comparison.zero_if_negligible(reasons.marginal_welfare_in_use))
    empty_path = reasons.cheapest_empty_path
    if empty_path is None:
        return (
            "<b>The optimum</b> uses every path. After its cost, one more trip on any of them "
            f"would be worth {last_trip} to all drivers together, so moving a driver cannot help."
        )
    first_trip = number(comparison.zero_if_negligible(reasons.marginal_welfare[empty_path]))
    return (
        f"<b>The optimum</b> sends nobody down {path_label_html(comparison, empty_path)}, because "
        "drivers are at least as useful elsewhere. After its cost, one more trip on any of the "
        f"optimum's paths is worth {last_trip} to all drivers together. A trip on the empty path "
        f"would be worth {first_trip}."
    )


def explain_air(comparison: Comparison, reasons: FlowReasons) -> str:
    """Say why AIR crowds the path of its first round. Empty where that explanation does not fit.

    It fits three paths or more, when most drivers but not all take that path, its access
    adapts to the flow as γ_j = 1 − x_j, and the access on all the paths adds up to 1.
    """
    air = comparison.outcomes.get("air")
    if not air or len(air.flow) < 3:
        return ""
    j = reasons.air_first_path
    is_crowded = 0.5 < air.flow[j] < NEARLY_ALL
    access_adapts = abs(air.access[j] + air.flow[j] - 1) <= 1e-9
    shares_add_up = abs(air.access.sum() - 1) <= 1e-9
    if not (is_crowded and access_adapts and shares_add_up):
        return ""
    path_label = path_label_html(comparison, j)
    return (
        f"<b>AIR</b> first sets the share seen on {path_label}, which has the most weight. The "
        "more drivers take that path, the less they are shown, and here they see "
        f"{percent(air.access[j])} of the PoIs found. The shares seen on all the paths add up to "
        f"100%, so the {len(air.flow) - 1} other paths must divide the rest among them. None of "
        f"those shows enough to draw more drivers away, and {percent(air.flow[j])} of drivers stay "
        f"on {path_label}."
    )


def explain_asp(comparison: Comparison, reasons: FlowReasons) -> str:
    """Say why nobody switches path under ASP. Empty unless its drivers use several paths."""
    asp = comparison.outcomes.get("asp")
    if asp is None or asp.flow.max() > NEARLY_ALL:
        return ""
    costs = [path.cost for path in comparison.scenario.paths]
    j = int(asp.flow.argmax())
    total_cost = comparison.zero_if_negligible(costs[j] - min(costs) + asp.charge[j])
    equal_costs = (
        "<b>ASP</b> hides nothing. Once its charges and rewards are counted, a trip costs the same "
        f"on every path that is in use, {number(total_cost)}, so no driver gains by switching."
    )
    if reasons.asp_rewarded_path is None:
        return equal_costs
    return equal_costs + _explain_asps_flow(comparison, asp, reasons.asp_rewarded_path)


def _explain_asps_flow(comparison: Comparison, asp: Outcome, rewarded_path: int) -> str:
    """Say what sets the flow on ASP's rewarded path, and on the rest if they are used evenly."""
    other_flows = asp.flow.tolist()
    rewarded_flow = other_flows.pop(rewarded_path)
    if rewarded_flow < 1 - NEARLY_ALL:
        return ""
    path_label = path_label_html(comparison, rewarded_path)
    text = (
        " What a driver pays or receives is the sum of two steps. First, ASP sets a charge or "
        f"reward for each path, so that {path_label}, which has the most weight, costs the most. "
        "Then it collects a toll on other paths, and uses it to refund part of that cost to the "
        f"drivers on {path_label}. The more drivers share the refund, the less each one gets. With "
        f"{percent(rewarded_flow)} of drivers there, the path is no cheaper than the others."
    )
    if max(other_flows) - min(other_flows) < SAME_FLOW:
        text += " The rest do not mind which other path they take, so we spread them evenly."
    return text
