"""A mechanism beside the optimum: totals, the two maps, and each path's numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape as text

import streamlit as st

from poicore.formatting import number, percent, unique_labels
from poicore.geo.city import City
from poicore.geo.geometry import Route
from poicore.geo.schematic import routes_for, without_places
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import YOUR_RULE, RuleSettings
from poicore.sandbox.sliders import Slider
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.home.flow_reasons import explain_flows
from poicore.studies.map.flow_summary import FlowSummary, summarise_flow
from poicore.ui import comparison_sentences, widgets
from poicore.ui.live import drag, precompute
from poicore.ui.map import city_map, layers
from poicore.ui.map.layers import Panel, Stroke
from poicore.ui.palette import NEUTRAL, mechanism_colour, path_colours
from poicore.ui.state import ComparisonsByStop, Frame, View

_KEY = """<p class="map-key"><span><i class="rich"></i><i class="poor"></i> PoIs found: larger and \
deeper if worth more</span><span><i class="withheld"></i> Withheld from the average driver</span>\
<span><i class="missed"></i> Missed</span><span><i class="car"></i> Drivers</span><span>Zoom in \
to see more.{}</span></p>"""


def _label(name: str) -> str:
    return "Optimum" if name == "optimum" else mechanism(name).label


@dataclass(frozen=True)
class MapRenderer:
    """Draws one mechanism on a city's routes. It holds no PoIs, so that caching it keeps none."""

    routes: tuple[Route, ...]
    is_schematic: bool
    choice: str  # a mechanism's name, YOUR_RULE or "optimum"

    def name(self, view: View) -> str:
        return RuleSettings.parse(view.rule).name if self.choice == YOUR_RULE else self.choice

    def names(self, view: View) -> tuple[str, ...]:
        """No-Mech too, since the sentence compares with it."""
        if self.choice == "optimum":
            return ()
        return tuple(dict.fromkeys(["none", self.name(view)]))

    def frame(self, comparison: Comparison, view: View, whole: bool) -> Frame | None:
        if comparison.failures or not self._fits(comparison.scenario):
            return None
        shown = _shown(comparison, self.name(view))
        return {
            "stamp": _stamp(comparison),
            "texts": _texts(comparison, shown),
            "map": layers.panel_data(_panels(comparison, shown)),
        }

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, whole: bool
    ) -> Frame:
        """The routes, by their number: no slider changes them otherwise."""
        city = without_places(self.routes)
        names = {comparison.scenario.path_names for comparison in solved.values()}
        routes = (routes_for(city, unique_labels(each)) for each in names)
        return {"routes": {len(each): layers.route_data(city, each) for each in routes}}

    def _fits(self, scenario: Scenario) -> bool:
        """A schematic is drawn afresh for other paths. A real map takes any."""
        names = tuple(route.name for route in self.routes)
        return not self.is_schematic or names == tuple(unique_labels(scenario.path_names))


def draw(city: City, comparison: Comparison, name: str) -> str:
    """Returns the stamp of what was drawn."""
    shown = _shown(comparison, name)
    stamp = _stamp(comparison)
    texts = _texts(comparison, shown)
    routes = routes_for(city, unique_labels(comparison.scenario.path_names))
    drag.replaceable_text("verdict", texts["verdict"], stamp)
    city_map.show(city, routes, _panels(comparison, shown), "map", stamp)
    sketched = any(route not in city.routes for route in routes)
    st.html(_KEY.format(" Dashed paths are hypothetical." if sketched else ""))
    drag.replaceable_text("numbers", texts["numbers"], stamp)
    _download(comparison.scenario, shown)
    return stamp


def _shown(comparison: Comparison, name: str) -> dict[str, FlowSummary]:
    return {each: summarise_flow(comparison, each) for each in dict.fromkeys([name, "optimum"])}


def _stamp(comparison: Comparison) -> str:
    return precompute.fingerprint(comparison.scenario, comparison.names, comparison.which)


def _texts(comparison: Comparison, shown: Mapping[str, FlowSummary]) -> dict[str, str]:
    name = next(iter(shown))
    if name == "optimum":
        words = comparison_sentences.why_the_optimum(comparison, explain_flows(comparison))
    else:
        rule = comparison_sentences.your_rule(comparison)
        words = f"{rule} {comparison_sentences.how_it_does(comparison, name)}"
    if name == "air":
        words += f" {comparison_sentences.why_air(comparison, explain_flows(comparison))}"
    return {
        "verdict": f"<p>{words}</p>",
        "numbers": _totals(comparison, shown) + _by_path(comparison.scenario, shown),
    }


def _panels(comparison: Comparison, shown: Mapping[str, FlowSummary]) -> list[Panel]:
    return [_panel(comparison, name, result) for name, result in shown.items()]


def _panel(comparison: Comparison, name: str, result: FlowSummary) -> Panel:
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
            unique_labels(scenario.path_names),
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


def _totals(comparison: Comparison, shown: Mapping[str, FlowSummary]) -> str:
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


def _by_path(scenario: Scenario, shown: Mapping[str, FlowSummary]) -> str:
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
            zip(unique_labels(scenario.path_names), scenario.paths, strict=True)
        )
    ]
    return widgets.table_html(header, rows)


def _download(scenario: Scenario, shown: Mapping[str, FlowSummary]) -> None:
    first = next(iter(shown.values()))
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
