"""The Two paths tab's charts: the paper's figures for AIR and for ASP, each with a slider.

Every scenario here has two paths, the costlier first. x is the flow on that path, and c₁ is how
much more it costs.
"""

from collections.abc import Sequence

import numpy as np

from poicore.arrays import Floats
from poicore.files.csv_export import Rows
from poicore.formatting import number, unique_labels
from poicore.scenario import Scenario
from poicore.studies.mechanisms import two_paths
from poicore.studies.mechanisms.two_paths import FLOW_GRID, AirAtCost, ChargeSweep, CostSweep
from poicore.ui import escape
from poicore.ui.charts.base import SHARE_AXIS, Chart, Spec, axis, dots, figure, line
from poicore.ui.mechanisms import scoreboard
from poicore.ui.mechanisms.animation import AnimatedChart
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour

_HEIGHT = 360  # pixels
# Colours borrowed from two mechanisms that these charts do not show.
_SLIDER_VALUE_COLOUR = mechanism_colour("none")
_MARKER_COLOUR = mechanism_colour("marginal-pay")


def air_gain_chart(scenario: Scenario) -> AnimatedChart:
    """Chart each type's gain G(x), with a slider that moves the cost c₁ and AIR's equilibria."""
    gains = two_paths.gain_curves(scenario)
    sweep = two_paths.sweep_costs(scenario)
    any_fixed = any(step.fixed_fractions for step in sweep.steps)
    frames = []
    labels = []
    for step in sweep.steps:
        frame = _cost_frame(step)
        if any_fixed:  # every frame must have the same traces
            frame.append(_fixed_gain_line(step, _largest_type(scenario)))
        frames.append(frame)
        label = f"Try another extra cost: {number(step.cost)}."
        if step.fixed_fractions:
            label += " AIR now keeps its shares constant."
        labels.append(label)

    highest_cost = sweep.steps[-1].cost
    y_max = 1.05 * highest_cost if highest_cost else 1
    spec = figure(
        _type_lines(scenario, gains, "Gain", mechanism_colour("air")),
        _flow_axis(),
        axis("Gain and extra cost", range=[-0.1 * y_max, y_max]),
        height=_HEIGHT,
    )
    chart = Chart(
        "AIR: is the costlier path worth its extra cost?",
        spec,
        lambda: _air_gain_rows(scenario, gains, sweep),
    )
    return AnimatedChart(chart, frames, "Extra cost", labels, first_stop=sweep.actual_index)


def _cost_frame(step: AirAtCost) -> list[Spec]:
    """The traces for one cost: a level line, and on it the stable equilibria and the others."""
    stable_flows = [point.flow for point in step.equilibria if point.stable]
    unstable_flows = [point.flow for point in step.equilibria if not point.stable]
    return [
        line("Extra cost", [0, 1], [step.cost, step.cost], _SLIDER_VALUE_COLOUR, width=2),
        _equilibrium_dots("Stable equilibrium", stable_flows, step.cost, symbol="circle"),
        _equilibrium_dots("Unstable equilibrium", unstable_flows, step.cost, symbol="circle-open"),
    ]


def _equilibrium_dots(name: str, flows: Sequence[float], cost: float, symbol: str) -> Spec:
    """A dot at each of these flows, at the height of the cost."""
    if not flows:
        flows = [np.nan]  # draws nothing, but keeps the trace in the legend
    heights = [cost] * len(flows)
    return dots(name, flows, heights, _MARKER_COLOUR, symbol, hovertemplate="%{x:.1%}")


def _fixed_gain_line(step: AirAtCost, type_index: int) -> Spec:
    """One type's gain under fixed fractions. The line is blank at a cost that does not fix them."""
    gains = step.gains[type_index] if step.fixed_fractions else np.full_like(FLOW_GRID, np.nan)
    return line("Gain with constant shares", FLOW_GRID, gains, NEUTRAL, dash="dot")


def _air_gain_rows(scenario: Scenario, gains: Floats, sweep: CostSweep) -> Rows:
    """The CSV of `air_gain_chart`: the curves, and then the equilibria at every cost."""
    rows = _curve_rows(scenario, gains, "G")
    for step in sweep.steps:
        for point in step.equilibria:
            series = "stable equilibrium" if point.stable else "not stable equilibrium"
            rows.append({"series": series, "x": point.flow, "y": step.cost})
    return rows


def asp_charge_chart(scenario: Scenario, sweep: ChargeSweep) -> AnimatedChart:
    """Chart each type's utility and ASP's feasible charges, with a slider for the charge τ."""
    utilities = two_paths.utility_curves(scenario)
    cost = sweep.charges[-1]
    feasible_charges = np.linspace(0, sweep.max_feasible_charge, 41)  # a curve on a log axis
    feasible_flows = feasible_charges / cost
    best_flow = sweep.best_charge / cost
    traces = [
        *_type_lines(scenario, utilities, "Value of the PoIs", mechanism_colour("asp")),
        line(
            "Charge needed",
            feasible_flows,
            feasible_charges,
            faded(NEUTRAL, 0.55),
            width=7,
        ),
        dots("Best charge", [best_flow], [sweep.best_charge], _MARKER_COLOUR, symbol="star"),
    ]
    y_max = 1.08 * max(float(utilities.max()), cost)
    y_axis, y_min = _charge_axis(cost, y_max)
    spec = figure(traces, _flow_axis(), y_axis, height=_HEIGHT)

    frames = []
    labels = []
    for index, charge in enumerate(sweep.charges):
        frames.append(_charge_frame(sweep, index, y_min, y_max))
        label = f"Try another charge: {number(charge)}."
        if charge <= sweep.max_feasible_charge:
            welfare = scoreboard.amount_in_words(sweep.welfare[index], sweep.optimum)
            labels.append(f"{label} Welfare is {welfare}.")
        else:
            labels.append(f"{label} Some drivers lose.")
    chart = Chart(
        "ASP: what charge moves how many drivers?",
        spec,
        lambda: _asp_charge_rows(scenario, utilities, sweep),
    )
    return AnimatedChart(chart, frames, "Charge", labels, first_stop=sweep.best_index)


def _charge_axis(cost: float, y_max: float) -> tuple[Spec, float]:
    """The y axis for utilities and charges, and the y at which a vertical line should start."""
    if y_max > 5 * cost:  # a cost far below the utilities would lie flat along a linear axis
        y_min = cost / 20
        log_range = np.log10([y_min, 1.2 * y_max]).tolist()
        log_axis = axis(
            "Value and charge (log scale)", type="log", range=log_range, dtick=1, tickformat="~g"
        )
        return log_axis, y_min
    return axis("Value and charge", range=[-0.03 * y_max, y_max]), 0.0


def _charge_frame(sweep: ChargeSweep, index: int, y_min: float, y_max: float) -> list[Spec]:
    """The traces for one charge: the flows at which all are willing, and the flow it causes."""
    charge = sweep.charges[index]
    flow = sweep.flows[index]
    willing_range = line(
        "Your charge",
        [sweep.min_willing_flows[index], sweep.max_willing_flows[index]],
        [charge, charge],
        _SLIDER_VALUE_COLOUR,
        width=2,
        mode="lines+markers",
        cliponaxis=False,
    )
    flow_line = line("Result", [flow, flow], [y_min, y_max], NEUTRAL, dash="dash", width=2)
    return [willing_range, flow_line]


def _asp_charge_rows(scenario: Scenario, utilities: Floats, sweep: ChargeSweep) -> Rows:
    """The CSV of `asp_charge_chart`: the curves, and then three flows at every charge."""
    rows = _curve_rows(scenario, utilities, "utility")
    flows_by_series = {
        "flow at tau": sweep.flows,
        "x_L": sweep.min_willing_flows,
        "x_H": sweep.max_willing_flows,
    }
    for series, flows in flows_by_series.items():
        for flow, charge in zip(flows, sweep.charges, strict=True):
            rows.append({"series": series, "x": float(flow), "y": float(charge)})
    return rows


def _largest_type(scenario: Scenario) -> int:
    """The index of the type with most drivers."""
    return int(np.argmax([user_type.share for user_type in scenario.types]))


def _type_lines(scenario: Scenario, curves: Floats, legend: str, colour: str) -> list[Spec]:
    """A line for each type's curve, the largest type's in bold, under a single legend entry."""
    largest_type = _largest_type(scenario)
    lines = []
    for i, label in enumerate(unique_labels(scenario.type_names)):
        is_largest = i == largest_type
        lines.append(
            line(
                legend,
                FLOW_GRID,
                curves[i].round(3),
                colour if is_largest else faded(colour, 0.45),
                width=3.5 if is_largest else 1.5,
                showlegend=is_largest,
                hovertext=escape.plotly(label),
                hoverinfo="text+x+y",
            )
        )
    return lines


def _flow_axis() -> Spec:
    return axis("Share of drivers on the costlier path", **SHARE_AXIS)


def _curve_rows(scenario: Scenario, curves: Floats, series: str) -> list[dict[str, object]]:
    """A CSV row for each point of each type's curve. `curves` has a row over FLOW_GRID a type."""
    return [
        {"series": f"{series}: {type_name}", "x": float(x), "y": float(y)}
        for type_name, curve in zip(scenario.type_names, curves, strict=True)
        for x, y in zip(FLOW_GRID, curve, strict=True)
    ]
