"""The home page below its first screen: a card for each path, and the table of promises."""

import html

from poicore.formatting import number, percent, unique_labels
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.home.flow_reasons import FlowReasons, explain_flows
from poicore.ui.palette import mechanism_label, path_colours
from poicore.ui.tables import table_html
from poicore.ui.verdict_sentences import explain_air, explain_optimum

# By the keys of `Comparison.properties`, in the same order.
PROMISE_HEADINGS = {
    "IR": "Nobody loses (IR): least payoff",
    "IC": "Nobody would switch (IC): regret",
    "BB": "Budget balances (BB): operator keeps",
}
# One element, since the server pays for every element on every move.
_TEMPLATE = """{path_cards}<p>{explanation}</p>
<small>Worth is what the average trip down a path adds for everyone, when drivers are spread evenly.
Interest is the path's utility weight: its part in what all drivers care about.</small>
<h2>Are the promises kept?</h2>{promises}
<small>Individual rationality, incentive compatibility and budget balance, per driver, at the
equilibrium shown. Regret is the most that any driver could gain by switching path. Only equilibria
are shown, so that column is always a tick: it is the check on our solver. A ten-millionth of
what the richest path can yield counts as 0. Money only changes hands, so what the operator keeps
is not taken off delivered welfare.</small>
<h2>What if one thing changes?</h2>"""


def details_html(comparison: Comparison) -> str:
    """Return the paths' cards, the reasons for the flows, the promises and the next heading."""
    reasons = explain_flows(comparison)
    return _TEMPLATE.format(
        path_cards=_path_cards(comparison.scenario, reasons),
        explanation=f"{explain_optimum(comparison, reasons)} {explain_air(comparison, reasons)}",
        promises=_promises_table(comparison),
    )


def _path_cards(scenario: Scenario, reasons: FlowReasons) -> str:
    """Return a card for each path, with bars for its worth and its cost, all on one scale."""
    worths = reasons.trip_worth.tolist()
    costs = reasons.costs.tolist()
    full_scale = max(*worths, *costs) or 1
    colours = path_colours(scenario)
    cards = []
    for j, label in enumerate(unique_labels(scenario.path_names)):
        worth_bar = _card_bar("Worth", worths[j], full_scale)
        cost_bar = _card_bar("Cost", costs[j], full_scale)
        cards.append(
            f'<div style="--colour:{colours[j]}"><b>{html.escape(label)}</b>{worth_bar}{cost_bar}'
            f"<small>{percent(reasons.interest[j])} of all interest</small></div>"
        )
    return f'<div class="streets">{"".join(cards)}</div>'


def _card_bar(label: str, value: float, full_scale: float) -> str:
    """Return one line of a card: the label, a bar whose class is that label, and the value."""
    return (
        f'<span>{label}</span><i class="{label.lower()}" '
        f'style="width:{100 * value / full_scale:.1f}%"></i><span>{number(value)}</span>'
    )


def _promises_table(comparison: Comparison) -> str:
    """Return a table that ticks or crosses IR, IC and BB for each solved mechanism."""
    rows = []
    for name in comparison.outcomes:
        row = [mechanism_label(name)]
        for holds, value in comparison.properties(name).values():
            mark = "✓" if holds else "✗"
            row.append(f"{mark} {number(comparison.zero_if_negligible(value))}")
        rows.append(row)
    return table_html(["Mechanism", *PROMISE_HEADINGS.values()], rows)
