"""Put a city on the page."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import streamlit as st
from streamlit_folium import st_folium

from poicore.geo.city import City
from poicore.geo.geometry import Places, Route
from poicore.geo.los_angeles import ENDS, boulevards
from poicore.ui.map import layers

HEIGHT = 500  # as in city_map.css and page.css

# Packed points live as long as their city's routes and places, so an upload ends with its visit.
_packed: WeakKeyDictionary[Places, dict[object, tuple[str, int]]] = WeakKeyDictionary()


def show(
    city: City, routes: Sequence[Route], panels: Sequence[layers.Panel], key: str, stamp: str = ""
) -> None:
    """`stamp` tells browser/live.js which frame of a drag this is."""
    known = _packed.setdefault(city.places, {})
    if (packed := known.get(city.routes)) is None:
        known.clear()
        packed = known[city.routes] = layers.packed_points(city)
    points, drawn = packed
    ours = city.routes is boulevards()
    credit = layers.CREDIT + " (ODbL); City of Los Angeles" * ours
    with st.container(key="city-map"):
        st_folium(
            layers.base_map(city, points, ENDS if ours else ("Origin", "Destination"), credit),
            feature_group_to_add=layers.scenario_layers(city, routes, panels, stamp),
            key=key,
            height=HEIGHT,
            use_container_width=True,
            returned_objects=[],
            render=False,
        )
    if drawn < len(city.nearest):
        st.caption(
            f"The map is thinned: it draws {drawn:,} of {len(city.nearest):,} PoIs, at random "
            "from those around the paths. The counts use all."
        )
