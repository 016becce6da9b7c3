"""The folium map: a base that never changes, and a group of layers that follows the scenario.

Any change to the base remounts the map and loses its zoom, so the base holds every PoI once, and
the group only tells it how many to light up.
"""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import folium
import numpy as np
from folium.template import Template
from xstatic.pkg import leaflet

from poicore.arrays import Floats
from poicore.geo.city import City
from poicore.geo.geometry import Route, bounds_of
from poicore.ui import escape
from poicore.ui.browser import asset

MAX_POINTS = 20_000
MAX_VERTICES = 400  # for each route
MAP_REACH = 1000  # metres; distances are packed in tens, one byte each


@dataclass(frozen=True)
class Stroke:
    """How one path is drawn."""

    route: Route
    colour: str
    flow: float
    gathered: float
    tooltip: str
    real: bool


class _Script(folium.MacroElement):
    """JavaScript of our own, passed through as it is."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **kwargs: Any) -> str:
        """st_folium reads the template itself; rendering would compile the data as Jinja."""
        return ""


@cache
def _inline(name: str, kind: str) -> list[tuple[str, str]]:
    """Leaflet from its Python package, so that the map needs no CDN."""
    data = base64.b64encode((Path(leaflet.BASE_DIR) / name).read_bytes()).decode()
    return [(name, f"data:{kind};base64,{data}")]


def packed_points(city: City) -> tuple[str, int]:
    """The places to draw, at six bytes each, for poi_layer.js; and how many they are."""
    chosen = city.to_draw(MAX_POINTS)
    points = city.places.points[chosen]
    bounds = bounds_of(points) if len(points) else city.bounds
    low, size = np.array(bounds[:2]), np.maximum(np.subtract(bounds[2:], bounds[:2]), 1e-9)
    records = np.zeros(len(chosen), [("position", "<u2", 2), ("route", "u1"), ("distance", "u1")])
    records["position"] = ((points - low) / size * 65535).round()
    records["route"] = np.maximum(city.nearest[chosen], 0)
    records["distance"] = np.ceil(np.minimum(city.distance[chosen] / 10, 255))
    data = base64.b64encode(records.tobytes()).decode()
    return json.dumps({"low": low.tolist(), "size": size.tolist(), "data": data}), len(chosen)


def base_map(city: City, points: str, ends: Sequence[str]) -> folium.Map:
    south, west, north, east = city.bounds
    base = folium.Map(tiles=None, zoom_snap=0.25, scroll_wheel_zoom=False)
    base.default_js = _inline("leaflet.js", "text/javascript")
    base.default_css = _inline("leaflet.css", "text/css")
    folium.TileLayer(
        "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        attr='© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap contributors</a>',
        opacity=0.4,
    ).add_to(base)
    base.fit_bounds([(south, west), (north, east)], padding=(45, 30))
    # st_folium always names the map map_div.
    _Script(
        f"{asset('poi_layer.js')}\nwindow.pois = new PoiLayer({points}).addTo(map_div);"
    ).add_to(base)
    for point, label in zip(city.ends, ends, strict=True):
        tooltip = folium.Tooltip(
            escape.markup(label).replace("&#10;", "<br>"),
            style="font-size: 13px; line-height: 1.1; text-align: center; margin: -4px",
            sticky=False,
            permanent=True,
            direction="bottom",
            offset=(0, 8),
        )
        folium.CircleMarker(
            point.tolist(),
            8,
            color="#222222",
            fill=True,
            fill_color="#FFFFFF",
            fill_opacity=1,
            tooltip=tooltip,
            pane="markerPane",
        ).add_to(base)
    return base


def _outline(route: Route) -> list[Any]:
    """The route's lines, with every n-th vertex if there are very many."""
    stride = sum(map(len, route.lines)) // MAX_VERTICES + 1

    def thinned(line: Floats) -> Any:
        return np.concatenate([line[:-1:stride], line[-1:]]).round(5).tolist()

    return [thinned(line) for line in route.lines]


def scenario_layers(city: City, strokes: Sequence[Stroke]) -> folium.FeatureGroup:
    group = folium.FeatureGroup("Routes")
    by_name = {stroke.route.name: stroke for stroke in strokes if stroke.real}
    shown = {
        "reach": city.reach / 10,
        "pois": [
            [s.colour, s.gathered] if (s := by_name.get(route.name)) else None
            for route in city.routes
        ],
        # The widest go underneath, so that thin routes on the same street stay visible.
        "routes": [
            {
                "lines": _outline(s.route),
                "colour": s.colour,
                "width": round(2 + 12 * s.flow, 2),
                "real": s.real,
                "tooltip": escape.markup(s.tooltip),
            }
            for s in sorted(strokes, key=lambda stroke: -stroke.flow)
        ],
    }
    # One script in place of a folium object for each line, each of which would compile templates.
    _Script(f"window.pois.show({json.dumps(shown)}, feature_group_feature_group_0);").add_to(group)
    return group
