"""All that the Map page shows of one solved scenario: a mechanism's flow beside the optimum's."""

from collections.abc import Sequence
from dataclasses import dataclass

from poicore.formatting import unique_labels
from poicore.geo.city import City
from poicore.geo.schematic import routes_for
from poicore.studies.comparison import Comparison
from poicore.studies.home.flow_reasons import explain_flows
from poicore.studies.map.flow_summary import FlowSummary, summarise_flow
from poicore.ui.live import drag, precompute
from poicore.ui.map import city_map, legend, tables
from poicore.ui.map.panels import Panel, flow_panel
from poicore.ui.tables import csv_button
from poicore.ui.verdict_sentences import (
    describe_one_mechanism,
    describe_slider_rule,
    explain_air,
    explain_optimum,
)


@dataclass(frozen=True)
class MapContent:
    """The Map page's panels and texts. A drag's frames are made of the same."""

    stamp: str  # tells browser/live.js which frame of a drag this is
    summaries: Sequence[FlowSummary]  # the chosen mechanism's, if there is one; then the optimum's
    panels: Sequence[Panel]  # one for each summary
    texts: dict[str, str]  # HTML, by the names under which browser/live.js replaces them


def build_map_content(comparison: Comparison, name: str) -> MapContent:
    """Return the content for a solved mechanism beside the optimum, or for "optimum" alone."""
    names = ["optimum"] if name == "optimum" else [name, "optimum"]
    summaries = [summarise_flow(comparison, flow_name) for flow_name in names]
    totals_table = tables.totals_html(comparison, summaries)
    paths_table = tables.paths_html(comparison.scenario, summaries)
    return MapContent(
        stamp=precompute.fingerprint(comparison.scenario, comparison.names, comparison.which),
        summaries=summaries,
        panels=[flow_panel(comparison, summary) for summary in summaries],
        texts={"verdict": _verdict_html(comparison, name), "numbers": totals_table + paths_table},
    )


def draw(city: City, comparison: Comparison, name: str) -> str:
    """Draw the verdict, map, legend and tables for a mechanism or "optimum". Return their stamp."""
    scenario = comparison.scenario
    content = build_map_content(comparison, name)
    routes = routes_for(city, unique_labels(scenario.path_names))
    drag.replaceable_text("verdict", content.texts["verdict"], content.stamp)
    city_map.show(city, routes, content.panels, key="map", stamp=content.stamp)
    legend.draw(has_hypothetical_paths=any(route not in city.routes for route in routes))
    drag.replaceable_text("numbers", content.texts["numbers"], content.stamp)
    csv_button(lambda: tables.csv_rows(scenario, content.summaries), "map")
    return content.stamp


def _verdict_html(comparison: Comparison, name: str) -> str:
    """Return the paragraph above the map, on a mechanism or on "optimum"."""
    if name == "optimum":
        text = explain_optimum(comparison, explain_flows(comparison))
    else:
        text = f"{describe_slider_rule(comparison)} {describe_one_mechanism(comparison, name)}"
    if name == "air":
        text += f" {explain_air(comparison, explain_flows(comparison))}"
    return f"<p>{text}</p>"
