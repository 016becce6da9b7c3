"""Put a city's map on the page."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import streamlit as st
from streamlit_folium import st_folium

from poicore.geo.city import City
from poicore.geo.geometry import Places
from poicore.geo.los_angeles import END_NAMES, boulevards, illustrative_city
from poicore.ui import escape
from poicore.ui.browser import asset
from poicore.ui.map import layers
from poicore.ui.map.panels import Panel, city_panel
from poicore.ui.palette import series_colour

# Packed points, by their places and then by their routes. An entry lasts only as long as its
# places do, so an upload ends with its visit.
_points_cache: WeakKeyDictionary[Places, dict[object, layers.PackedPoints]] = WeakKeyDictionary()


def show(
    city: City,
    routes: Sequence[layers.RouteData],
    panels: Sequence[Panel],
    key: str,
    stamp: str = "",
    notes: Sequence[str] = (),
) -> None:
    """Draw the city's PoIs and these routes, once for each of one or two panels.

    `key` is the Streamlit key, and `stamp` tells browser/live.js which frame of a drag this is.
    `notes` has a further line of the map's key for each of the city's own routes.
    """
    points = _cached_points(city)
    end_names = END_NAMES if city.routes is boulevards() else ("Origin", "Destination")
    with st.container(key="city-map", gap=None):
        st.html(f"<style>{asset('map_page.css')}</style>")
        st_folium(
            layers.base_map(city, points, end_names, _credit(city)),
            feature_group_to_add=layers.scenario_layers(city, routes, panels, stamp, notes),
            key=key,
            use_container_width=True,
            returned_objects=[],
            render=False,
        )
    place_count = len(city.nearest)
    if points.count < place_count:
        st.caption(
            f"The map draws {points.count:,} of {place_count:,} places, chosen at random from "
            "those around the paths. The counts include every place."
        )


def preview(city: City) -> None:
    """Draw a city that has no game yet: its routes, and each one's PoIs."""
    colours = [series_colour(j) for j in range(len(city.routes))]
    show(city, layers.route_data(city, city.routes, colours), [city_panel(city)], key="preview")


def _credit(city: City) -> str:
    """Return the HTML in the map's corner, which a saved image keeps: where its data is from."""
    if city.routes is boulevards():
        is_illustrative = city is illustrative_city()
        pois = "PoI positions are made up" if is_illustrative else "PoIs: Gowalla, from SNAP"
        return f"{pois} | {layers.OSM_CREDIT} (ODbL); City of Los Angeles"
    if city.credit:
        return f"{escape.html_entities(city.credit)} | Streets {layers.OSM_CREDIT}"
    return layers.OSM_CREDIT


def _cached_points(city: City) -> layers.PackedPoints:
    """Return the city's packed points. The same places are packed again only for other routes."""
    points_by_routes = _points_cache.setdefault(city.places, {})
    points = points_by_routes.get(city.routes)
    if points is None:
        points_by_routes.clear()
        points = layers.pack_points(city)
        points_by_routes[city.routes] = points
    return points
