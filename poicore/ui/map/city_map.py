"""Put a city's map on the page."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import streamlit as st
from streamlit_folium import st_folium

from poicore.geo.city import City
from poicore.geo.geometry import Places, Route
from poicore.geo.los_angeles import END_NAMES, boulevards
from poicore.ui.map import layers
from poicore.ui.map.panels import Panel, RouteStyle
from poicore.ui.palette import series_colour

_HEIGHT = 500  # pixels, as in city_map.css and page.css

# Packed points, by their places and then by their routes. An entry lasts only as long as its
# places do, so an upload ends with its visit.
_points_cache: WeakKeyDictionary[Places, dict[object, layers.PackedPoints]] = WeakKeyDictionary()


def show(
    city: City, routes: Sequence[Route], panels: Sequence[Panel], key: str, stamp: str = ""
) -> None:
    """Draw the city's PoIs and these routes, once for each of one or two panels.

    `key` is the Streamlit key, and `stamp` tells browser/live.js which frame of a drag this is.
    """
    points = _cached_points(city)
    if city.routes is boulevards():
        end_names = END_NAMES
        credit = layers.OSM_CREDIT + " (ODbL); City of Los Angeles"
    else:
        end_names = ("Origin", "Destination")
        credit = layers.OSM_CREDIT
    with st.container(key="city-map"):
        st_folium(
            layers.base_map(city, points, end_names, credit),
            feature_group_to_add=layers.scenario_layers(city, routes, panels, stamp),
            key=key,
            height=_HEIGHT,
            use_container_width=True,
            returned_objects=[],
            render=False,
        )
    place_count = len(city.nearest)
    if points.count < place_count:
        st.caption(
            f"The map is thinned: it draws {points.count:,} of {place_count:,} PoIs, at random "
            "from those around the paths. The counts use all."
        )


def preview(city: City) -> None:
    """Draw a city that has no game yet: its routes, and each one's PoIs."""
    route_styles = [
        RouteStyle(colour=series_colour(j), label=route.name, tooltip=route.name)
        for j, route in enumerate(city.routes)
    ]
    show(city, city.routes, [Panel("", route_styles)], key="preview")


def _cached_points(city: City) -> layers.PackedPoints:
    """Return the city's packed points. The same places are packed again only for other routes."""
    points_by_routes = _points_cache.setdefault(city.places, {})
    points = points_by_routes.get(city.routes)
    if points is None:
        points_by_routes.clear()
        points = layers.pack_points(city)
        points_by_routes[city.routes] = points
    return points
