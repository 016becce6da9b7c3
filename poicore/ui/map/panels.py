"""The map's panels, in the form that browser/city_map.js reads. All their texts are plain."""

import math
from typing import TypedDict

from poicore.formatting import number, percent
from poicore.geo.city import City
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison
from poicore.studies.map.flow_summary import FlowSummary, path_weights
from poicore.ui.palette import mechanism_label

_DECIMALS = 5  # of a share; more would lengthen a drag's frames and change no dot
_NO_DRIVERS = 1e-6  # a smaller flow is the solver's rounding


class Stroke(TypedDict):
    """One path in one panel."""

    pois: float  # N_j
    flow: float  # x_j
    found_share: float  # the part of its PoIs that drivers find
    count: str  # its PoIs, for the key
    drivers: list[str]  # lines for the key: its share of the drivers, and what they find
    after_name: str  # on its sign
    detail: str  # a sentence for when the path is chosen, the same in every panel
    finds: str  # and one on what this panel's drivers find there


class Panel(TypedDict):
    """One picture of the city, with a stroke for each path. A second goes beside the first."""

    title: str
    score: str
    has_drivers: bool
    hidden_share: float  # the part of the PoIs found that the average driver does not see
    strokes: list[Stroke]


def flow_label(name: str) -> str:
    """Return what the map calls a mechanism's flow, or the flow named "optimum"."""
    return "Optimum" if name == "optimum" else mechanism(name).label


def flow_panel(comparison: Comparison, summary: FlowSummary, is_one_of_two: bool) -> Panel:
    """Return the panel that shows one flow's drivers, and the PoIs that they find."""
    label = flow_label(summary.name)
    strokes = _game_strokes(comparison)
    for j, stroke in enumerate(strokes):
        flow = float(summary.flow[j])
        share = share_of_drivers(flow)
        found = float(summary.pois_found[j])
        stroke["flow"] = round(flow, _DECIMALS)
        stroke["found_share"] = round(found / stroke["pois"], _DECIMALS)
        if is_one_of_two:
            stroke["drivers"] = [f"{label}: {share} of drivers, {found:,.0f} found"]
            stroke["after_name"] = f": {share}"
            setting = "At the optimum" if summary.name == "optimum" else f"With {label}"
            finders = f"{setting}, drivers"
        else:
            stroke["drivers"] = [f"{found:,.0f} found", f"{share} of drivers"]
            finders = "Drivers"
        stroke["finds"] = f"{finders} find {_roughly(found)} of its {stroke['count']}."
    return Panel(
        title=_title(summary.name),
        score=_score(comparison, summary),
        has_drivers=True,
        hidden_share=round(summary.hidden_share, _DECIMALS),
        strokes=strokes,
    )


def pois_panel(comparison: Comparison) -> Panel:
    """Return the panel that shows a game's PoIs alone, as the paper's figure does."""
    return _panel_without_drivers(_game_strokes(comparison))


def city_panel(city: City) -> Panel:
    """Return the panel that shows the PoIs of a city that has no game yet."""
    strokes = [
        _empty_stroke(count, f"It is {route.length / 1000:,.1f} km long.")
        for route, count in zip(city.routes, city.counts.tolist(), strict=True)
    ]
    return _panel_without_drivers(strokes)


def count_of_pois(count: float) -> str:
    """Return a number of PoIs with its noun. It need not be whole."""
    return "1 PoI" if count == 1 else f"{number(count)} PoIs"


def share_of_drivers(flow: float) -> str:
    """Write a path's flow as a percentage. A few drivers find some PoIs, so they are not "0%"."""
    return "<1%" if _NO_DRIVERS < flow <= 0.005 else percent(flow)


def _title(name: str) -> str:
    """Return a flow's label, with a mark if its mechanism is beyond the paper."""
    return flow_label(name) if name == "optimum" else mechanism_label(name)


def _panel_without_drivers(strokes: list[Stroke]) -> Panel:
    return Panel(
        title="The PoIs along each path",
        score="",
        has_drivers=False,
        hidden_share=0,
        strokes=strokes,
    )


def _game_strokes(comparison: Comparison) -> list[Stroke]:
    """Return a stroke with no drivers for each of the game's paths."""
    scenario = comparison.scenario
    return [
        _empty_stroke(
            path.pois, f"Its cost is {number(path.cost)}, and its weight is {percent(weight)}."
        )
        for path, weight in zip(scenario.paths, path_weights(scenario), strict=True)
    ]


def _empty_stroke(pois: float, detail: str) -> Stroke:
    return Stroke(
        pois=pois,
        flow=0,
        found_share=0,
        count=count_of_pois(pois),
        drivers=[],
        after_name="",
        detail=detail,
        finds="",
    )


def _roughly(found: float) -> str:
    """Write a number of PoIs found. It is an average, and so is seldom whole."""
    if found < 0.005:
        return "none"
    if found < 0.5:
        return "less than one"
    return f"about {found:,.0f}"


def _score(comparison: Comparison, summary: FlowSummary) -> str:
    """Give a flow's welfare, then any parts that are hidden or kept, and what drivers get."""
    if summary.name == "optimum":
        return "This way to spread the drivers gives the best possible welfare."
    has_shares = not math.isnan(comparison.ratio_of(summary.welfare))

    def write(score: float) -> str:
        score = comparison.zero_if_negligible(score)
        return percent(comparison.ratio_of(score)) if has_shares else number(score)

    welfare = f"Welfare is {write(summary.welfare)}"
    if has_shares:
        welfare += " of the best possible"
    parts = []
    if write(summary.hidden) != write(0):
        parts.append(f"{write(summary.hidden)} is hidden")
    if write(summary.kept_by_app) != write(0):
        verb = "keeps" if summary.kept_by_app > 0 else "pays in"
        parts.append(f"the app {verb} {write(abs(summary.kept_by_app))}")
    payoff = write(summary.mean_payoff)
    if parts:
        return f"{welfare}: {', '.join(parts)}, and drivers get {payoff}."
    return f"{welfare}, and drivers get {payoff} too."
