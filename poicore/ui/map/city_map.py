"""A city's map under one flow, with its legend."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import streamlit as st
from streamlit_folium import st_folium

from poicore.geo.city import City
from poicore.geo.geometry import Places
from poicore.scenario import Scenario
from poicore.studies.comparison import gathered_fractions
from poicore.ui import escape, widgets
from poicore.ui.map import layers
from poicore.ui.map.layers import Stroke
from poicore.ui.palette import path_colours
from poicore.wording import number, percent

# Packed points live as long as their city's routes and places, so an upload ends with its visit.
_packed: WeakKeyDictionary[Places, dict[object, tuple[str, int]]] = WeakKeyDictionary()


def show(city: City, strokes: Sequence[Stroke], ends: Sequence[str], key: str) -> None:
    known = _packed.setdefault(city.places, {})
    if city.routes not in known:
        known.clear()
        known[city.routes] = layers.packed_points(city)
    points, drawn = known[city.routes]
    st_folium(
        layers.base_map(city, points, ends),
        feature_group_to_add=layers.scenario_layers(city, strokes),
        key=key,
        height=400,
        use_container_width=True,
        returned_objects=[],
        render=False,
    )
    if drawn < len(city.nearest):
        st.caption(
            f"The map is thinned: it draws {drawn:,} of {len(city.nearest):,} places, at random "
            "from those around the routes. The counts use all."
        )


def draw(city: City, scenario: Scenario, flow: Sequence[float], ends: Sequence[str]) -> None:
    strokes = []
    for path, route, colour, share, gathered in zip(
        scenario.paths,
        city.route_for(scenario.path_names),
        path_colours(scenario),
        flow,
        gathered_fractions(scenario, flow),
        strict=True,
    ):
        tooltip = (
            f"{path.name}: {percent(share)} of drivers, who gather {percent(gathered)} of its "
            f"{number(path.pois)} PoIs. Cost {number(path.cost)}."
        )
        strokes.append(Stroke(route, colour, share, gathered, tooltip, route in city.routes))
    show(city, strokes, ends, "map")
    st.html(_legend(strokes))
    with st.container(horizontal=True, wrap=False):
        dashed = "" if all(stroke.real for stroke in strokes) else " Dashed paths are hypothetical."
        st.caption(
            "A wider line carries more drivers. Bright dots are PoIs that they gather; faint "
            f"ones are missed.{dashed}",
            width="stretch",
        )
        widgets.csv_button(
            lambda: [
                {"path": path.name, "pois": path.pois, "flow": s.flow, "share_gathered": s.gathered}
                for path, s in zip(scenario.paths, strokes, strict=True)
            ],
            "map",
        )


def _legend(strokes: Sequence[Stroke]) -> str:
    entries = "".join(
        f'<div style="border-left: 10px {"solid" if s.real else "dotted"} {s.colour}">'
        f"<b>{escape.markup(s.route.name)}</b><br>{percent(s.flow)} of drivers<br>"
        f"{percent(s.gathered)} of PoIs found</div>"
        for s in strokes
    )
    return f'<div class="map-legend">{entries}</div>'
