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
from typing import Any, TypedDict

import folium
import numpy as np
from folium.template import Template
from streamlit.components.v1 import declare_component
from xstatic.pkg import leaflet

from poicore.formatting import unique_labels
from poicore.geo.city import City
from poicore.geo.geometry import Route, bounds_of
from poicore.geo.schematic import routes_for
from poicore.scenario import Scenario
from poicore.ui.browser import asset
from poicore.ui.map.panels import Panel
from poicore.ui.palette import path_colours

# The reaches, in metres from a route, that a map's slider offers.
MIN_MAP_REACH = 20
MAX_MAP_REACH = 1000
REACH_STEP = 10  # a point's distance is packed as a number of these steps, in one byte

_MAX_DRAWN_POINTS = 20_000
_MAX_ROUTE_VERTICES = 400
_POINT_RECORD = np.dtype(
    [("position", "<u2", 2), ("route", "u1"), ("distance", "u1"), ("size", "u1")]
)
_MAX_PACKED_POSITION = 65535
_MAX_PACKED_BYTE = 255
# Where a route's name may stand, as parts of its length, in order of preference.
_LABEL_POSITIONS = (0.33, 0.48, 0.63, 0.22, 0.75, 0.4, 0.55, 0.27, 0.69, 0.15, 0.83)
_SCRIPTS = ("map_dots", "poi_layer", "map_view", "map_key", "map_image", "city_map")
_TILE_URL = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def _link(url: str, text: str) -> str:
    """Return a link that opens a new tab: the map is a frame, and a plain link would replace it."""
    return f'<a href="{url}" target="_blank" rel="noopener">{text}</a>'


OSM_CREDIT = "© " + _link("https://www.openstreetmap.org/copyright", "OpenStreetMap contributors")


@dataclass(frozen=True)
class PackedPoints:
    """The places that a map draws, in the compact form that browser/map_dots.js unpacks."""

    json_text: str
    count: int


class RouteData(TypedDict):
    """One path's line on the map, as browser/city_map.js reads it."""

    name: str
    colour: str
    lines: list[Any]
    index: int | None  # among the city's routes; None for a route that is made up
    posts: list[Any]  # positions where its name may stand, the best first


class Script(folium.MacroElement):
    """JavaScript of our own, passed through as it is."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **kwargs: Any) -> str:
        """Do nothing: st_folium reads the template, and folium would compile our data as Jinja."""
        return ""


def _leaflet_script_url() -> str:
    """Return the URL of Leaflet's script, served from its Python package so that no CDN is needed.

    Streamlit serves a component's folder, and the map's frame is in the folder next to it. Inlined,
    the script would be sent again on every move.
    """
    component = declare_component("leaflet", leaflet.BASE_DIR)
    return f"../{component.name}/leaflet.js"


@cache
def _leaflet_stylesheet_url() -> str:
    """Return Leaflet's stylesheet as a data URL, since st_folium does not wait for one to load."""
    stylesheet = (Path(leaflet.BASE_DIR) / "leaflet.css").read_bytes()
    return f"data:text/css;base64,{base64.b64encode(stylesheet).decode()}"


def blank_map(
    tiles: bool = True, opacity: float = 1, credit: str = OSM_CREDIT, **options: Any
) -> folium.Map:
    """Return a map with nothing on it but, if `tiles`, OpenStreetMap's streets at this opacity.

    `options` go to `folium.Map`. In scripts the map is `map_div`, as st_folium always names it.
    """
    base = folium.Map(tiles=None, zoom_snap=0.25, **options)
    base.default_js = [("leaflet", _leaflet_script_url())]
    base.default_css = [("leaflet_css", _leaflet_stylesheet_url())]
    if tiles:
        # OpenStreetMap refuses requests that do not say which site they come from.
        settings = {"attribution": credit, "opacity": opacity, "referrerPolicy": "origin"}
        settings["crossOrigin"] = "anonymous"  # or a saved image could not include them
        # folium.TileLayer would search every known provider's name on each run.
        Script(f'L.tileLayer("{_TILE_URL}", {json.dumps(settings)}).addTo(map_div);').add_to(base)
    leaflet_credit = json.dumps(_link("https://leafletjs.com", "Leaflet"))
    Script(f"map_div.attributionControl.setPrefix({leaflet_credit});").add_to(base)
    return base


def pack_points(city: City) -> PackedPoints:
    """Pack the places to draw at seven bytes each: position, nearest route, distance, and size."""
    indices = city.sample_places(_MAX_DRAWN_POINTS)
    points = city.places.points[indices]
    south, west, north, east = bounds_of(points) if len(points) else city.bounds
    corner = np.array([south, west])
    extent = np.maximum([north - south, east - west], 1e-9)  # never 0, since it is divided by

    records = np.zeros(len(indices), _POINT_RECORD)
    records["position"] = ((points - corner) / extent * _MAX_PACKED_POSITION).round()
    records["route"] = np.maximum(city.nearest[indices], 0)  # it is negative if no route is near
    distance_steps = city.distance[indices] / REACH_STEP
    records["distance"] = np.ceil(np.minimum(distance_steps, _MAX_PACKED_BYTE))
    radii = np.sqrt(city.places.weights[indices])  # so that a dot's area shows its PoIs
    if radii.any():
        radii *= _MAX_PACKED_BYTE / radii.max()
    records["size"] = np.maximum(radii.round(), 1)

    data = base64.b64encode(records.tobytes()).decode()
    json_text = json.dumps({"corner": corner.tolist(), "extent": extent.tolist(), "data": data})
    return PackedPoints(json_text, count=len(indices))


def base_map(city: City, points: PackedPoints, end_names: Sequence[str], credit: str) -> folium.Map:
    """Return the part of a city's map that no scenario changes: its streets, ends and PoIs.

    A city with no places is a schematic, and gets no streets behind it.
    """
    has_places = len(city.nearest) > 0
    # city_map.js watches the size itself. Leaflet would report a resize as the visitor's move.
    base = blank_map(
        tiles=has_places, opacity=0.4, credit=credit, scroll_wheel_zoom=False, track_resize=False
    )
    setting = {
        "bounds": np.reshape(city.bounds, (2, 2)).tolist(),
        "ends": [[end.tolist(), name] for end, name in zip(city.ends, end_names, strict=True)],
        "style": asset("city_map.css"),
    }
    scripts = [asset(f"{name}.js") for name in _SCRIPTS]
    start = f"window.pois = new CityMap(map_div, {json.dumps(setting)}, {points.json_text});"
    Script("\n".join([*scripts, start])).add_to(base)
    return base


def scenario_layers(
    city: City,
    routes: Sequence[RouteData],
    panels: Sequence[Panel],
    stamp: str,
    notes: Sequence[str],
) -> folium.FeatureGroup:
    """Return the part of the map that follows the scenario: a script that shows these panels."""
    data = {
        "stamp": stamp,
        "reach": city.reach / REACH_STEP,
        "routes": routes,
        "panels": panels,
        "notes": notes,
    }
    # One script in place of a folium object for each line, each of which would compile templates.
    group = folium.FeatureGroup("Routes")
    Script(f"window.pois.show({json.dumps(data)});").add_to(group)
    return group


def game_routes(city: City, scenario: Scenario) -> list[RouteData]:
    """Return a route for each of the scenario's paths, made up if the city has none of its name."""
    routes = routes_for(city, unique_labels(scenario.path_names))
    return route_data(city, routes, path_colours(scenario))


def route_data(city: City, routes: Sequence[Route], colours: Sequence[str]) -> list[RouteData]:
    """Return these routes, in these colours, for the city's map."""
    data = []
    for j, route in enumerate(routes):
        # Neighbours begin at different places in the list, which keeps their names apart.
        label_positions = np.roll(_LABEL_POSITIONS, -(j % 3))
        entry = RouteData(
            name=route.name,
            colour=colours[j],
            lines=_simplified_lines(route),
            index=city.routes.index(route) if route in city.routes else None,
            posts=route.along(label_positions).round(5).tolist(),
        )
        data.append(entry)
    return data


def _simplified_lines(route: Route) -> list[Any]:
    """Return the route's longest lines as lists, with every n-th vertex if there are very many."""
    lines = sorted(route.lines, key=len, reverse=True)[:_MAX_ROUTE_VERTICES]
    vertex_count = sum(map(len, lines))
    stride = vertex_count // _MAX_ROUTE_VERTICES + 1
    simplified = []
    for line in lines:
        vertices = np.concatenate([line[:-1:stride], line[-1:]])  # the last one always stays
        simplified.append(vertices.round(5).tolist())
    return simplified
