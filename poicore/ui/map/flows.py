"""A mechanism beside the optimum: totals, the two maps, and each path's numbers."""

import math
from collections.abc import Mapping
from html import escape as text

import streamlit as st

from poicore.geo.city import City
from poicore.geo.schematic import routes_for
from poicore.mechanisms import mechanism
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.finds import Finds, finds
from poicore.ui import widgets
from poicore.ui.map import city_map
from poicore.ui.map.layers import Panel, Stroke
from poicore.ui.palette import NEUTRAL, mechanism_colour, path_colours
from poicore.wording import distinct, number, percent

_KEY = """<p class="map-key"><span><i class="rich"></i><i class="poor"></i> PoIs found: larger and \
deeper if worth more</span><span><i class="withheld"></i> Withheld from the average driver</span>\
<span><i class="missed"></i> Missed</span><span><i class="car"></i> Drivers</span><span>Zoom in \
to see more.{}</span></p>"""


def _label(name: str) -> str:
    return "Optimum" if name == "optimum" else mechanism(name).label


def draw(city: City, comparison: Comparison, name: str) -> None:
    scenario = comparison.scenario
    shown = {each: finds(comparison, each) for each in dict.fromkeys([name, "optimum"])}
    routes = routes_for(city, distinct(scenario.path_names))
    st.html(_totals(comparison, shown))
    panels = [_panel(comparison, each, result) for each, result in shown.items()]
    city_map.show(city, routes, panels, "map")
    sketched = any(route not in city.routes for route in routes)
    st.html(_KEY.format(" Dashed paths are hypothetical." * sketched))
    _by_path(scenario, shown)


def _panel(comparison: Comparison, name: str, result: Finds) -> Panel:
    scenario = comparison.scenario
    strokes = [
        Stroke(
            colour,
            f"{label if len(label) < 25 else f'{label[:23]}…'}: {percent(flow)}",
            f"{label}: {percent(flow)} of drivers, who find {number(count)} of its "
            f"{number(path.pois)} PoIs. Cost {number(path.cost)}.",
            flow,
            count / path.pois,
            worth,
            path.pois,
        )
        for path, label, colour, flow, count, worth in zip(
            scenario.paths,
            distinct(scenario.path_names),
            path_colours(scenario),
            result.flow.tolist(),
            result.gathered.tolist(),
            (result.worth_each / result.worth_each.max()).tolist(),
            strict=True,
        )
    ]
    share = comparison.ratio_of(result.delivered)
    kept = number(result.delivered) if math.isnan(share) else f"{percent(share)} of the optimum"
    title = "The optimum" if name == "optimum" else f"{_label(name)} delivers {kept}"
    return Panel(title, strokes, result.hidden)


def _totals(comparison: Comparison, shown: Mapping[str, Finds]) -> str:
    header = "PoIs found", "Their worth", "Travel cost", "Welfare", "Delivered"
    rows = []
    for name, result in shown.items():
        values = result.gathered.sum(), result.worth, result.cost, result.welfare, result.delivered
        solid, whole = (
            100 * max(0, comparison.ratio_of(value)) for value in (result.delivered, result.welfare)
        )
        colour = NEUTRAL if name == "optimum" else mechanism_colour(name)
        rows.append(
            f'<tr><th scope="row">{text(_label(name))}</th>'
            + "".join(f"<td>{number(comparison.rounded(value))}</td>" for value in values)
            + f'<td class="meter"><i style="width:{solid:.1f}%;background:{colour}"></i>'
            f'<i style="width:{whole - solid:.1f}%"></i></td></tr>'
        )
    head = "".join(f"<th>{cell}</th>" for cell in header)
    return f'<table class="map-totals"><tr><td></td>{head}<td></td></tr>{"".join(rows)}</table>'


def _by_path(scenario: Scenario, shown: Mapping[str, Finds]) -> None:
    first, labels = next(iter(shown.values())), list(map(_label, shown))
    header = [
        "Path",
        "Worth of one PoI",
        *(f"Drivers: {label}" for label in labels),
        *(f"Found: {label}" for label in labels),
    ]
    rows = [
        [
            name,
            number(first.worth_each[j]),
            *(percent(result.flow[j]) for result in shown.values()),
            *(f"{number(r.gathered[j])} of its {number(path.pois)}" for r in shown.values()),
        ]
        for j, (name, path) in enumerate(
            zip(distinct(scenario.path_names), scenario.paths, strict=True)
        )
    ]
    widgets.table(header, rows)
    widgets.csv_button(
        lambda: [
            {
                "path": path.name,
                "pois": path.pois,
                "flow": first.flow[j],
                "share_gathered": first.gathered[j] / path.pois,
                "worth_of_a_find": first.worth_each[j],
                "optimal_flow": shown["optimum"].flow[j],
            }
            for j, path in enumerate(scenario.paths)
        ],
        "map",
    )
