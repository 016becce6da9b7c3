"""The folium map: a base that never changes, and a group of layers that follows the scenario.

Any change to the base remounts the map and loses its zoom, so the base holds every PoI once, and
the group only tells browser/city_map.js how many to light up.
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
from streamlit.components.v1 import declare_component
from xstatic.pkg import leaflet

from poicore.geo.city import City
from poicore.geo.geometry import Route, bounds_of
from poicore.ui import escape
from poicore.ui.browser import asset

MAX_POINTS = 20_000
MAX_VERTICES = 400  # for each route
MAP_REACH = 1000  # metres; distances are packed in tens, one byte each
# Where along a route its name may stand. Neighbours begin at different places in the list.
SIGN_POSTS = (0.33, 0.48, 0.63, 0.22, 0.75, 0.4, 0.55, 0.27, 0.69, 0.15, 0.83)
TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def _link(url: str, text: str) -> str:
    """In a new tab: the map is a frame, and a plain link would replace it."""
    return f'<a href="{url}" target="_blank" rel="noopener">{text}</a>'


CREDIT = "© " + _link("https://www.openstreetmap.org/copyright", "OpenStreetMap contributors")


@dataclass(frozen=True)
class Stroke:
    """How one route is drawn under one flow. Its texts are plain."""

    colour: str
    label: str
    tooltip: str
    flow: float = 0
    gathered: float = 1  # the part of its PoIs that is found
    worth: float = 0.5  # of one of them, as a part of the most valued path's
    pois: float = 0


@dataclass(frozen=True)
class Panel:
    """One flow on the map, with a stroke for each route. A second panel goes beside the first."""

    title: str
    strokes: Sequence[Stroke]
    hidden: float = 0  # the part of the finds that is withheld


class Script(folium.MacroElement):
    """JavaScript of our own, passed through as it is."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **kwargs: Any) -> str:
        """st_folium reads the template itself; rendering would compile the data as Jinja."""
        return ""


def _leaflet_script() -> str:
    """Leaflet from its Python package, so that the map needs no CDN.

    Streamlit serves a component's folder, and the map's frame is in the folder next to it. Inlined,
    the script would be sent again on every move.
    """
    return f"../{declare_component('leaflet', leaflet.BASE_DIR).name}/leaflet.js"


@cache
def _leaflet_sheet() -> str:
    """Inlined, since st_folium does not wait for a sheet before it draws."""
    sheet = (Path(leaflet.BASE_DIR) / "leaflet.css").read_bytes()
    return f"data:text/css;base64,{base64.b64encode(sheet).decode()}"


def blank_map(
    tiles: bool = True, opacity: float = 1, credit: str = CREDIT, **options: Any
) -> folium.Map:
    base = folium.Map(tiles=None, zoom_snap=0.25, **options)
    base.default_js = [("leaflet", _leaflet_script())]
    base.default_css = [("leaflet_css", _leaflet_sheet())]
    # st_folium always names the map map_div.
    if tiles:
        # OpenStreetMap refuses requests that do not say which site they come from.
        settings = json.dumps(
            {"attribution": credit, "opacity": opacity, "referrerPolicy": "origin"}
        )
        # folium.TileLayer would search every known provider's name on each run.
        Script(f'L.tileLayer("{TILES}", {settings}).addTo(map_div);').add_to(base)
    prefix = json.dumps(_link("https://leafletjs.com", "Leaflet"))
    Script(f"map_div.attributionControl.setPrefix({prefix});").add_to(base)
    return base


def packed_points(city: City) -> tuple[str, int]:
    """The places to draw, at six bytes each, for city_map.js; and how many they are."""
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


def base_map(city: City, points: str, ends: Sequence[str], credit: str) -> folium.Map:
    """A city with no places is a schematic, and gets no streets behind it."""
    base = blank_map(len(city.nearest) > 0, 0.4, credit, scroll_wheel_zoom=False)
    setting = {
        "bounds": np.reshape(city.bounds, (2, 2)).tolist(),
        "ends": [
            [end.tolist(), escape.html_entities(name)]
            for end, name in zip(city.ends, ends, strict=True)
        ],
        "style": asset("city_map.css"),
    }
    start = f"window.pois = new CityMap(map_div, {json.dumps(setting)}, {points});"
    Script(f"{asset('poi_layer.js')}\n{asset('city_map.js')}\n{start}").add_to(base)
    return base


def _outline(route: Route) -> list[Any]:
    """The route's longest lines, with every n-th vertex if there are very many."""
    lines = sorted(route.lines, key=len, reverse=True)[:MAX_VERTICES]
    stride = sum(map(len, lines)) // MAX_VERTICES + 1
    return [np.concatenate([line[:-1:stride], line[-1:]]).round(5).tolist() for line in lines]


def route_data(city: City, routes: Sequence[Route]) -> list[dict[str, Any]]:
    """Each route's outline and its posts for a name, for city_map.js."""
    return [
        {
            "lines": _outline(route),
            "index": city.routes.index(route) if route in city.routes else None,
            "posts": route.along(np.roll(SIGN_POSTS, -(j % 3))).round(5).tolist(),
        }
        for j, route in enumerate(routes)
    ]


def panel_data(panels: Sequence[Panel]) -> list[dict[str, Any]]:
    """The panels for city_map.js, with their texts made safe."""

    def drawn(stroke: Stroke) -> dict[str, Any]:
        texts = {
            "label": escape.html_entities(stroke.label),
            "tooltip": escape.html_entities(stroke.tooltip),
        }
        return vars(stroke) | texts

    return [
        {
            "title": escape.html_entities(panel.title),
            "hidden": panel.hidden,
            "strokes": [drawn(stroke) for stroke in panel.strokes],
        }
        for panel in panels
    ]


def scenario_layers(
    city: City, routes: Sequence[Route], panels: Sequence[Panel], stamp: str
) -> folium.FeatureGroup:
    shown = {
        "stamp": stamp,
        "reach": city.reach / 10,
        "routes": route_data(city, routes),
        "panels": panel_data(panels),
    }
    # One script in place of a folium object for each line, each of which would compile templates.
    group = folium.FeatureGroup("Routes")
    Script(f"window.pois.show({json.dumps(shown)});").add_to(group)
    return group
