"""The foot of the home page: why the flows are as they are, and which promises are kept."""

from poicore.formatting import join_with_and, number
from poicore.studies.comparison import Comparison, broken_assumptions
from poicore.studies.home.flow_reasons import explain_flows
from poicore.studies.paper.claims import PAPER_TITLE, PAPER_URL
from poicore.ui.palette import mechanism_label
from poicore.ui.tables import table_html
from poicore.ui.verdict_sentences import explain_air, explain_optimum

_NEARLY_ALL = 0.995  # a greater share is written as 100%
# By the keys of `Comparison.properties`, in the same order.
PROMISE_HEADINGS = {
    "IR": "Nobody loses: the least that a driver gets",
    "IC": "Nobody would switch: the most that switching gains",
    "BB": "The money balances: what the app keeps per driver",
}
# One element, since the server pays for every element on every move.
_TEMPLATE = """<h2>Why do drivers go there?</h2><p>{optimum}</p><p>{air}</p><p>{asp}</p>
<h2>Are the promises kept?</h2>
<p>The paper promises that AIR gives at least 25% of the best possible welfare, and ASP at least
50%. {caveats} The table shows three more of its promises.</p>{promises}
<small>The paper calls them individual rationality (IR), incentive compatibility (IC) and budget
balance (BB). We show only equilibria, so the middle column always has a tick. It is a check on our
solver. An amount counts as 0 if it is under a ten-millionth of the most PoIs that one path can
yield.</small>
<small>The game, AIR and ASP are from Li and Duan,
<a href="{url}" target="_blank" rel="noopener">{title}</a>.</small>"""


def details_html(comparison: Comparison) -> str:
    """Return the reasons for the flows, the paper's promises, and the citation."""
    reasons = explain_flows(comparison)
    return _TEMPLATE.format(
        optimum=explain_optimum(comparison, reasons),
        air=explain_air(comparison, reasons),
        asp=_explain_asp(comparison),
        caveats=_describe_assumptions(comparison),
        promises=_promises_table(comparison),
        url=PAPER_URL,
        title=PAPER_TITLE,
    )


def _explain_asp(comparison: Comparison) -> str:
    """Say why nobody switches path under ASP. Empty unless its drivers use several paths."""
    asp = comparison.outcomes.get("asp")
    if asp is None or asp.flow.max() > _NEARLY_ALL:
        return ""
    costs = [path.cost for path in comparison.scenario.paths]
    j = int(asp.flow.argmax())
    total_cost = comparison.zero_if_negligible(costs[j] - min(costs) + asp.charge[j])
    return (
        "<b>ASP</b> hides nothing. Once its charges and rewards are counted, a trip costs the same "
        f"on every path that is in use, {number(total_cost)}, so no driver gains by switching."
    )


def _describe_assumptions(comparison: Comparison) -> str:
    """Say whether the scenario is one to which the paper's promises on welfare apply."""
    text = "The paper assumes that all paths have equally many PoIs, and that costs are small."
    if broken := broken_assumptions(comparison.scenario):
        return f"{text} Here {join_with_and(broken)}."
    return f"{text} Both are true here."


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
