"""All that the sandbox shows of one solved scenario. A frame of a drag is drawn from the same."""

from dataclasses import dataclass
from html import escape

from poicore.formatting import number, percent, unique_labels
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark, Comparison
from poicore.studies.home.flow_reasons import FlowReasons, explain_flows
from poicore.ui import comparison_sentences
from poicore.ui.charts.base import Chart
from poicore.ui.charts.comparison import MARKS_EXPLAINED, flows_chart, welfare_chart
from poicore.ui.live.precompute import fingerprint
from poicore.ui.palette import mechanism_label, path_colours
from poicore.ui.pictures.road_svg import small_roads
from poicore.ui.state import Pin
from poicore.ui.widgets import not_solved, table_html

PROMISES = {
    "IR": "Nobody loses (IR): least payoff",
    "IC": "Nobody would switch (IC): regret",
    "BB": "Budget balances (BB): operator keeps",
}
_IN_BRIEF = {"none": "no mechanism", "air": "restricted information", "asp": "side payments"}
# One element, since the server pays for every element on every move.
_DETAILS = """{streets}<p>{why}</p>
<small>Worth is what the average trip down a path adds for everyone, when drivers are spread evenly.
Interest is the path's utility weight: its part in what all drivers care about.</small>
<h2>Are the promises kept?</h2>{promises}
<small>Individual rationality, incentive compatibility and budget balance, per driver, at the
equilibrium shown. Regret is the most that any driver could gain by switching path. Only equilibria
are shown, so that column is always a tick: it is the check on our solver. A ten-millionth of
what the richest path can yield counts as 0. Money only changes hands, so what the operator keeps
is not taken off delivered welfare.</small>
<h2>What if one thing changes?</h2>"""


@dataclass(frozen=True)
class HomeContent:
    stamp: str  # equal for pictures that look the same, so that the browser need not redraw
    charts: dict[str, Chart]
    texts: dict[str, str]  # HTML


def build_content(
    comparison: Comparison,
    benchmark: Benchmark,
    pin: Pin | None,
    spotlight: str | None = None,
    whole: bool = True,
) -> HomeContent:
    """Without `whole`, only the first screen: the roads, the charts and the verdict."""
    pinned = pin.comparison if pin else None
    texts = {"roads": _roads(comparison), "verdict": _verdict(comparison, benchmark, pin)}
    if whole:
        texts["small-print"] = _small_print(comparison)
        texts["details"] = _details(comparison)
    charts = {
        "flows": flows_chart(comparison, pinned, spotlight),
        "welfare": welfare_chart(comparison, benchmark, pinned, spotlight),
    }
    shown = comparison.scenario, comparison.names, comparison.which, benchmark, pin, spotlight
    return HomeContent(fingerprint(*shown), charts, texts)


def _verdict(comparison: Comparison, benchmark: Benchmark, pin: Pin | None) -> str:
    verdict = f"<p>{comparison_sentences.who_wins(comparison, benchmark)}</p>"
    if rule := comparison_sentences.your_rule(comparison):
        verdict += f"<p>{rule}</p>"
    for name, reason in comparison.failures.items():
        verdict += f'<p class="failure">{escape(not_solved(name, reason))}</p>'
    if pin:
        verdict += f"<p>{comparison_sentences.since_pinned(comparison, pin, benchmark)}</p>"
    return verdict


def _small_print(comparison: Comparison) -> str:
    marks = MARKS_EXPLAINED if any(mechanism(name).origin for name in comparison.names) else ""
    return f"<small>{comparison_sentences.small_print(comparison)} {marks}</small>"


def _details(comparison: Comparison) -> str:
    reasons = explain_flows(comparison)
    optimum = comparison_sentences.why_the_optimum(comparison, reasons)
    air = comparison_sentences.why_air(comparison, reasons)
    return _DETAILS.format(
        streets=_streets(comparison, reasons),
        why=f"{optimum} {air}",
        promises=_promises(comparison),
    )


def _roads(comparison: Comparison) -> str:
    """The paths once for each column of the charts, with its drivers on them."""
    colours = path_colours(comparison.scenario)
    labels = [*(_caption(name) for name in comparison.names), "<b>Optimum</b>: the best possible"]
    figures = (
        f"<figure><figcaption>{label}</figcaption>{small_roads(colours, flow)}</figure>"
        for label, flow in zip(labels, comparison.flows().tolist(), strict=True)
    )
    return f'<div class="small-roads">{"".join(figures)}</div>'


def _caption(name: str) -> str:
    label = f"<b>{mechanism(name).label}</b>"
    return f"{label}: {_IN_BRIEF[name]}" if name in _IN_BRIEF else label


def _streets(comparison: Comparison, reasons: FlowReasons) -> str:
    scenario = comparison.scenario
    worth, costs = reasons.worth.tolist(), reasons.costs.tolist()
    longest = max(*worth, *costs) or 1

    def bar(label: str, value: float) -> str:
        return (
            f'<span>{label}</span><i class="{label.lower()}" '
            f'style="width:{100 * value / longest:.1f}%"></i><span>{number(value)}</span>'
        )

    cards = (
        f'<div style="--colour:{colour}"><b>{escape(name)}</b>{bar("Worth", worth[j])}'
        f"{bar('Cost', costs[j])}"
        f"<small>{percent(reasons.interest[j])} of all interest</small></div>"
        for j, (name, colour) in enumerate(
            zip(unique_labels(scenario.path_names), path_colours(scenario), strict=True)
        )
    )
    return f'<div class="streets">{"".join(cards)}</div>'


def _promises(comparison: Comparison) -> str:
    rows = [
        [
            mechanism_label(name),
            *(
                f"{'✓' if kept else '✗'} {number(comparison.rounded(value))}"
                for kept, value in comparison.properties(name).values()
            ),
        ]
        for name in comparison.outcomes
    ]
    return table_html(["Mechanism", *PROMISES.values()], rows)
