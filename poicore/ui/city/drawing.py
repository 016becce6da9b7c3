"""Click out routes on a map, and fetch the places along them from OpenStreetMap."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import folium
import numpy as np
import streamlit as st
from streamlit_folium import st_folium

from poicore.errors import InputError
from poicore.formatting import as_sentence, count_with_noun
from poicore.geo.city import City
from poicore.geo.downloads import overpass
from poicore.geo.route_tracing import trace_routes
from poicore.scenario import MAX_PATHS
from poicore.ui import escape
from poicore.ui.browser import asset
from poicore.ui.map.layers import MAP_REACH, Script, blank_map
from poicore.ui.palette import series_colour

KEY = "drawing_map"
MAX_CLICKS = 200  # for one route


@dataclass
class Drawing:
    lines: list[list[tuple[float, float]]] = field(default_factory=lambda: [[]])
    city: City | None = None  # for these very lines
    notes: list[str] = field(default_factory=list)

    @property
    def finished(self) -> list[list[tuple[float, float]]]:
        return [line for line in self.lines if len(line) > 1]

    def add(self, latitude: float, longitude: float) -> None:
        """The map repeats the world sideways, so a longitude can be beyond ±180."""
        point = round(latitude, 6), round((longitude + 180) % 360 - 180, 6)
        if len(self.lines[-1]) < MAX_CLICKS and self.lines[-1][-1:] != [point]:
            self.lines[-1].append(point)
            self.city = None

    def undo(self) -> None:
        if not self.lines[-1] and len(self.lines) > 1:
            self.lines.pop()
        del self.lines[-1][-1:]
        self.city = None

    def fetch(self) -> None:
        drawn = {f"Path {n}": [np.array(line)] for n, line in enumerate(self.finished, 1)}
        routes, self.notes = trace_routes(drawn)
        places = overpass.service.places(overpass.box_around(routes))
        self.city = replace(City.assign(routes, places, MAP_REACH), credit=overpass.CREDIT)


def draw() -> City | None:
    drawing: Drawing = st.session_state.setdefault("drawing", Drawing())

    def clicked() -> None:
        if point := st.session_state[KEY].get("last_clicked"):
            drawing.add(point["lat"], point["lng"])

    st.markdown(
        f"Zoom in to your town. Click along **Path {len(drawing.lines)}**, from the origin to the "
        "destination; then press **Next path**, and click out another way between them."
    )
    with st.container(horizontal=True):
        full = len(drawing.lines[-1]) < 2 or len(drawing.lines) == MAX_PATHS
        st.button("Next path", on_click=drawing.lines.append, args=([],), disabled=full)
        st.button("Undo a click", on_click=drawing.undo, disabled=drawing.lines == [[]])
        st.button("Start again", on_click=st.session_state.pop, args=("drawing",))
        wanted = st.button(
            "Get cafés, shops and sights",
            type="primary",
            disabled=len(drawing.finished) < 2,
            key="fetch",
        )
    with st.container():
        if wanted:
            try:
                with st.spinner("Asking OpenStreetMap…"):
                    drawing.fetch()
            except InputError as error:
                st.error(f"{escape.markdown(as_sentence(error))} Your paths are still here.")
        if drawing.city:
            count = count_with_noun(len(drawing.city.nearest), "PoI")
            words = [f"Found {count}; your city is below. {overpass.CREDIT}.", *drawing.notes]
            st.success(escape.markdown(" ".join(words)))
    _map(drawing, clicked)
    st.caption(
        "The button sends the box around your paths to OpenStreetMap's Overpass API. The box can "
        f"be {overpass.MAX_SIDE // 1000} km across."
    )
    return drawing.city


def _map(drawing: Drawing, clicked: Callable[[], None]) -> None:
    base = blank_map(location=(30, 0), zoom_start=2, double_click_zoom=False)
    Script(asset("drawing.js")).add_to(base)
    lines = [{"points": line, "colour": series_colour(j)} for j, line in enumerate(drawing.lines)]
    group = folium.FeatureGroup("Routes")
    Script(f"window.showDrawing({json.dumps(lines)});").add_to(group)
    st_folium(
        base,
        feature_group_to_add=group,
        key=KEY,
        height=420,
        use_container_width=True,
        returned_objects=["last_clicked"],
        on_change=clicked,
        render=False,
    )
