"""The ASP tab's charts: costs through the tiers, who pays whom, and the range of equilibria."""

from collections.abc import Mapping, Sequence

import numpy as np

from poicore.arrays import Floats
from poicore.files.csv_export import Rows
from poicore.formatting import number
from poicore.results import Outcome
from poicore.scenario import Scenario
from poicore.studies.mechanisms.asp_payments import Payments
from poicore.ui.charts.base import Chart, axis, dots, figure, line, rounded_list
from poicore.ui.charts.path_flows import path_legend_layout, path_styles
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour

_STAGES = ("Travel cost", "After tier one", "After tier two")
# In the order of `Payments.welfare_shares`.
_EQUILIBRIUM_SYMBOLS = {"Worst": "triangle-left", "Typical": "circle", "Best": "triangle-right"}


def tiers_chart(scenario: Scenario, payments: Payments) -> Chart:
    """Chart what each path costs a driver before ASP, after tier one and after tier two."""
    additions = [payments.costs, payments.first_tier, payments.second_tier]
    costs_by_path = np.cumsum(additions, axis=0).T  # (k, stages)
    stage_positions = list(range(len(_STAGES)))
    traces = []
    for (label, colour), costs in zip(path_styles(scenario), costs_by_path, strict=True):
        traces.append(
            line(
                label,
                stage_positions,
                costs,
                colour,
                mode="lines+markers",
                marker={"size": 10},
                hovertemplate="%{y:.4~g}",
            )
        )
    two_line_labels = [stage.replace(" ", "<br>", 1) for stage in _STAGES]
    spec = figure(
        traces,
        axis(tickvals=stage_positions, ticktext=two_line_labels, range=[-0.15, 2.15]),
        axis("Cost to a driver"),
        height=360,
        **path_legend_layout(scenario),
    )
    return Chart(
        "Each path's cost through the two tiers",
        spec,
        lambda: _tiers_rows(scenario, costs_by_path),
    )


def _tiers_rows(scenario: Scenario, costs_by_path: Floats) -> Rows:
    """The CSV of `tiers_chart`: a row for each path, with a column for each stage."""
    rows = []
    for name, costs in zip(scenario.path_names, costs_by_path.tolist(), strict=True):
        cost_by_stage = dict(zip(_STAGES, costs, strict=True))
        rows.append({"path": name, **cost_by_stage})
    return rows


def transfers_chart(scenario: Scenario, outcome: Outcome) -> Chart:
    """Chart what each path's drivers, and the operator, receive or pay at an equilibrium."""
    styles = [*path_styles(scenario), ("<b>The operator</b>", NEUTRAL)]
    labels, colours = zip(*styles, strict=True)
    received_by_path = (-outcome.flow * outcome.charge).tolist()
    received = [*received_by_path, outcome.balance]
    longest_bar = max(abs(amount) for amount in received)
    x_limit = 1.7 * max(longest_bar, 0.01)  # with room for the text beyond the bar
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": labels,
        "x": rounded_list(received),
        "marker": {"color": colours},
        "text": [number(amount) for amount in received],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "y+text",
    }
    spec = figure(
        [bars],
        axis("← pays · receives →", range=[-x_limit, x_limit], zeroline=True),
        axis(type="category", autorange="reversed"),
        height=max(360, 24 * len(labels)),
    )
    return Chart(
        "Who pays whom, per head of all drivers", spec, lambda: _transfers_rows(scenario, received)
    )


def _transfers_rows(scenario: Scenario, received: Sequence[float]) -> Rows:
    """The CSV of `transfers_chart`: what each path, then the operator, gets per head of all."""
    parties = [*scenario.path_names, "operator"]
    return [
        {"party": party, "receives": amount}
        for party, amount in zip(parties, received, strict=True)
    ]


def welfare_ranges_chart(payments_by_label: Mapping[str, Payments]) -> Chart:
    """Chart welfare from the worst equilibrium to the best, a row for each choice of thresholds."""
    # A row for each choice, and a column for each of the worst, typical and best equilibrium.
    shares = np.array([payments.welfare_shares for payments in payments_by_label.values()])
    row_positions = list(range(len(shares)))
    colour = mechanism_colour("asp")
    bar_colour = faded(colour, 0.4)
    traces = []
    for position, row in enumerate(shares):
        y = [position] * len(row)
        traces.append(line("", row, y, bar_colour, width=8, showlegend=False, hoverinfo="skip"))
    for (name, symbol), column in zip(_EQUILIBRIUM_SYMBOLS.items(), shares.T, strict=True):
        traces.append(dots(name, column, row_positions, colour, symbol, hovertemplate="%{x:.1%}"))

    x_min = float(np.nanmin([0, *shares.ravel()]))  # welfare can be negative
    x_axis = axis(
        "Welfare, as a share of the optimum", tickformat=".0%", range=[x_min - 0.02, 1.03]
    )
    y_axis = axis(
        tickvals=row_positions,
        ticktext=list(payments_by_label),
        range=[len(row_positions) - 0.5, -0.5],  # reversed, to put the first row on top
        zeroline=False,
    )
    spec = figure(traces, x_axis, y_axis, height=220)
    return Chart("The range of equilibria", spec, lambda: _welfare_ranges_rows(payments_by_label))


def _welfare_ranges_rows(payments_by_label: Mapping[str, Payments]) -> Rows:
    """The CSV of `welfare_ranges_chart`: a row for each choice of thresholds."""
    rows = []
    for label, payments in payments_by_label.items():
        shares = dict(zip(_EQUILIBRIUM_SYMBOLS, payments.welfare_shares, strict=True))
        rows.append({"thresholds": label, "tau": payments.tau, "theta": payments.theta, **shares})
    return rows
