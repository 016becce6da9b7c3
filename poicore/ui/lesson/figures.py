"""The one chart of each lesson step."""

from collections.abc import Callable

from poicore.scenario import Scenario
from poicore.studies import lesson, two_paths
from poicore.studies.comparison import compare
from poicore.ui.charts.base import SHARE_AXIS, Chart, axis, dots, figure, line
from poicore.ui.charts.comparison import flows_chart, welfare_chart
from poicore.ui.charts.history import history_chart
from poicore.ui.charts.paths import path_styles
from poicore.ui.palette import NEUTRAL, mechanism_colour
from poicore.wording import number

_HEIGHT = 380


def _over_flow(
    title: str, measure: str, curves: list[tuple[str, str, Callable[[float], float]]], share: float
) -> Chart:
    """Curves over the share of drivers on Sunset, with a dot at the chosen share."""
    traces = []
    for name, colour, curve in curves:
        traces.append(line(name, two_paths.FLOWS, [curve(x) for x in two_paths.FLOWS], colour))
        traces.append(
            dots(
                name,
                [share],
                [curve(share)],
                colour,
                showlegend=False,
                mode="markers+text",
                text=[f"<b>{number(curve(share))}</b>"],
                textposition="bottom center" if traces[1:] else "top center",
            )
        )
    spec = figure(
        traces, axis("Share of drivers on Sunset Blvd", **SHARE_AXIS), axis(measure), _HEIGHT
    )
    return Chart(
        title,
        spec,
        lambda: [
            {"series": name, "share_on_sunset": float(x), "value": curve(x)}
            for name, _, curve in curves
            for x in two_paths.FLOWS
        ],
    )


def step_chart(key: str, scenario: Scenario, value: float) -> Chart:
    match key:
        case "game":
            (sunset, red), (wilshire, purple) = path_styles(scenario)
            curves = [
                (sunset, red, lambda x: lesson.gathered(x)[0]),
                (wilshire, purple, lambda x: lesson.gathered(x)[1]),
            ]
            return _over_flow(
                "PoIs found on each boulevard", "Different PoIs found", list(curves), value / 100
            )
        case "optimum":
            return _over_flow(
                "Welfare at every split",
                "Welfare",
                [("Welfare", NEUTRAL, lesson.welfare)],
                value / 100,
            )
        case "asp":
            return _over_flow(
                "The charge picks the split",
                "Welfare",
                [("ASP", mechanism_colour("asp"), lesson.welfare)],
                lesson.flow_at_charge(value),
            )
        case "basins":
            return history_chart(scenario, lesson.run_from(value / 100))
        case "selfish" | "air":
            return flows_chart(compare([scenario], lesson.STEPS[key].shows)[0])
        case _:
            return welfare_chart(
                compare([scenario], lesson.STEPS[key].shows)[0],
                "optimum",
            )
