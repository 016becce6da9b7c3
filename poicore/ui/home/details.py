"""The foot of the home page: why the flows are as they are, and which promises are kept."""

from poicore.formatting import join_with_and, number
from poicore.studies.comparison import Comparison, broken_assumptions
from poicore.studies.home.flow_reasons import explain_flows
from poicore.studies.paper.claims import PAPER_TITLE, PAPER_URL
from poicore.ui.flow_sentences import explain_air, explain_asp, explain_optimum
from poicore.ui.palette import mechanism_label
from poicore.ui.tables import table_html

# By the keys of `Comparison.properties`, in the same order.
PROMISE_HEADINGS = {
    "IR": "Does every driver avoid a loss?",
    "IC": "Would every driver stay on their path?",
    "BB": "Does the app's money balance?",
}
# One element, since the server pays for every element on every move.
_TEMPLATE = """<h2>Why do drivers go there?</h2><p>{optimum}</p><p>{air}</p><p>{asp}</p>
<h2>Are the promises kept?</h2>
<p>The paper judges a mechanism by its welfare. Welfare counts every PoI that is found, even if the
app hides it, so drivers may get much less than the welfare.</p>
<p>The paper promises that AIR gives at least 25% of the best possible welfare, and ASP at least
50%. Those are the dashed lines in the chart of welfare. {caveats}</p>
<p>The paper also promises that the answer to each of these questions is yes. The amounts are in the
same money as the costs.</p>{promises}
<small>These three promises are called individual rationality (IR), incentive compatibility (IC) and
budget balance (BB). We show only equilibria, at which nobody gains by switching path, so the middle
answer is always yes.</small>
<small>The game, AIR and ASP are from Li and Duan,
<a href="{url}" target="_blank" rel="noopener">{title}</a>.</small>"""


def details_html(comparison: Comparison) -> str:
    """Return the reasons for the flows, the paper's promises, and the citation."""
    reasons = explain_flows(comparison)
    return _TEMPLATE.format(
        optimum=explain_optimum(comparison, reasons),
        air=explain_air(comparison, reasons),
        asp=explain_asp(comparison, reasons),
        caveats=_describe_assumptions(comparison),
        promises=_promises_table(comparison),
        url=PAPER_URL,
        title=PAPER_TITLE,
    )


def _describe_assumptions(comparison: Comparison) -> str:
    """Say whether the scenario is one to which the paper's promises on welfare apply."""
    text = "The paper assumes that all paths have equally many PoIs, and that costs are small."
    if broken := broken_assumptions(comparison.game):
        return f"{text} Here {join_with_and(broken)}."
    return f"{text} Both are true here."


def answer_promise(comparison: Comparison, name: str, promise: str) -> str:
    """Answer one question of PROMISE_HEADINGS for a mechanism, with the amount that decides it."""
    holds, value = comparison.properties(name)[promise]
    amount = comparison.zero_if_negligible(value)
    if promise == "IR":
        reason = f"The worst-off driver gets {number(amount)}."
    elif promise == "IC":
        reason = f"Switching gains {number(amount)}."
    elif amount < 0:
        reason = f"The app pays in {number(-amount)} per driver."
    else:
        reason = f"The app keeps {number(amount)} per driver."
    return f"Yes. {reason}" if holds else f"No. {reason}"


def _promises_table(comparison: Comparison) -> str:
    """Return a table that says whether each solved mechanism keeps each of the three promises."""
    rows = []
    for name in comparison.outcomes:
        answers = [answer_promise(comparison, name, promise) for promise in PROMISE_HEADINGS]
        rows.append([mechanism_label(name), *answers])
    return table_html(["Mechanism", *PROMISE_HEADINGS.values()], rows)
