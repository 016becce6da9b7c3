"""All that the Map page shows of one solved scenario."""

import html
from collections.abc import Sequence
from dataclasses import dataclass

from poicore.formatting import number, unique_labels
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.home.flow_reasons import explain_flows
from poicore.studies.map.flow_summary import FlowSummary, summarise_flow
from poicore.ui.flow_sentences import explain_air, explain_optimum
from poicore.ui.live.shared_frames import fingerprint
from poicore.ui.map import tables
from poicore.ui.map.panels import Panel, count_of_pois, flow_panel, pois_panel
from poicore.ui.verdict_sentences import (
    describe_one_mechanism,
    describe_slider_rule,
)

_WHAT_WELFARE_IS = "Welfare is the value of the PoIs found, minus the cost of the trips."


@dataclass(frozen=True)
class MapContent:
    """The Map page's panels and texts. A drag's frames are made of the same."""

    stamp: str  # tells browser/live.js which frame of a drag this is
    summaries: Sequence[FlowSummary]  # any chosen mechanism's, then the optimum's; none for "pois"
    panels: list[Panel]
    texts: dict[str, str]  # HTML, by the names under which browser/live.js replaces them


def build_map_content(comparison: Comparison, name: str, beside_optimum: bool) -> MapContent:
    """Return the content for a solved mechanism, for "optimum", or for "pois": the PoIs alone.

    With `beside_optimum`, a mechanism's panel is followed by the optimum's.
    """
    scenario = comparison.scenario
    stamp = fingerprint(scenario, comparison.names, comparison.which)
    if name == "pois":
        texts = {"verdict": _describe_pois(scenario), "numbers": tables.paths_html(scenario, [])}
        return MapContent(stamp, summaries=[], panels=[pois_panel(comparison)], texts=texts)

    names = ["optimum"] if name == "optimum" else [name, "optimum"]
    summaries = [summarise_flow(comparison, flow_name) for flow_name in names]
    drawn = summaries if beside_optimum else summaries[:1]
    panels = [flow_panel(comparison, summary, is_one_of_two=len(drawn) == 2) for summary in drawn]
    numbers = tables.scoreboard_html(comparison, summaries) + tables.paths_html(scenario, summaries)
    if name == "air":
        numbers = f"<p>{explain_air(comparison, explain_flows(comparison))}</p>{numbers}"
    elif name == "optimum":
        numbers = f"<p>{explain_optimum(comparison, explain_flows(comparison))}</p>{numbers}"
    texts = {"verdict": _describe_flow(comparison, name), "numbers": numbers}
    return MapContent(stamp, summaries, panels, texts)


def _describe_flow(comparison: Comparison, name: str) -> str:
    """Return the paragraph above the map, on a mechanism or on "optimum"."""
    if name == "optimum":
        plan = "<b>The optimum</b> is where a planner would send the drivers, for the most welfare."
        return f"<p>{plan} {_WHAT_WELFARE_IS}</p>"
    if name == "none":
        return f"<p>{describe_one_mechanism(comparison, name)} {_WHAT_WELFARE_IS}</p>"
    return f"<p>{describe_slider_rule(comparison)} {describe_one_mechanism(comparison, name)}</p>"


def _describe_pois(scenario: Scenario) -> str:
    """Return the paragraph above the map of the PoIs alone."""
    counts = [path.pois for path in scenario.paths]
    text = f"The game has <b>{count_of_pois(sum(counts))} on {len(counts)} paths</b>."
    most = max(counts)
    if counts.count(most) == 1:
        label = unique_labels(scenario.path_names)[counts.index(most)]
        text += f" {html.escape(label)} has the most, with {number(most)}."
    return f"<p>{text} Choose a mechanism to see where drivers go, and which PoIs they find.</p>"
