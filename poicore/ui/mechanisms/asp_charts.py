"""The ASP tab's chart of how much welfare differs among its equilibria."""

from collections.abc import Mapping

import numpy as np

from poicore.files.csv_export import Rows
from poicore.studies.mechanisms.asp_payments import Payments
from poicore.ui.charts.base import Chart, axis, dots, figure, line
from poicore.ui.palette import faded, mechanism_colour

# In the order of `Payments.welfare_shares`.
_EQUILIBRIUM_SYMBOLS = {"Worst": "triangle-left", "Typical": "circle", "Best": "triangle-right"}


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
        "Welfare, as a share of the best possible", tickformat=".0%", range=[x_min - 0.02, 1.03]
    )
    y_axis = axis(
        tickvals=row_positions,
        ticktext=list(payments_by_label),
        range=[len(row_positions) - 0.5, -0.5],  # reversed, to put the first row on top
        zeroline=False,
    )
    spec = figure(traces, x_axis, y_axis, height=220)
    return Chart(
        "Welfare at the worst, the typical and the best equilibrium",
        spec,
        lambda: _welfare_ranges_rows(payments_by_label),
    )


def _welfare_ranges_rows(payments_by_label: Mapping[str, Payments]) -> Rows:
    """The CSV of `welfare_ranges_chart`: a row for each choice of thresholds."""
    rows = []
    for label, payments in payments_by_label.items():
        shares = dict(zip(_EQUILIBRIUM_SYMBOLS, payments.welfare_shares, strict=True))
        rows.append({"thresholds": label, "tau": payments.tau, "theta": payments.theta, **shares})
    return rows
