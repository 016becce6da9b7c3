"""Click out routes on a map, and fetch the places along them from OpenStreetMap."""

import json
from dataclasses import dataclass, field, replace

import folium
import numpy as np
import streamlit as st
from streamlit_folium import st_folium

from poicore.errors import InputError
from poicore.formatting import as_sentence
from poicore.geo.city import City
from poicore.geo.downloads import overpass
from poicore.geo.geometry import Route
from poicore.geo.route_tracing import trace_routes
from poicore.scenario import MAX_PATHS
from poicore.ui import escape
from poicore.ui.browser import asset
from poicore.ui.city.preview import Preview
from poicore.ui.city.upload_cache import cached_parse
from poicore.ui.city.upload_messages import show_folded_notes
from poicore.ui.map.layers import MAX_MAP_REACH, Script, blank_map
from poicore.ui.palette import series_colour

_DRAWING_KEY = "drawing"  # in the session state
_MAP_KEY = "drawing_map"
_MAX_POINTS_PER_LINE = 200

ClickedLine = list[tuple[float, float]]  # each click's latitude and longitude


@dataclass
class Drawing:
    """The lines that a visitor has clicked out, one for each path. Clicks go to the last."""

    lines: list[ClickedLine] = field(default_factory=lambda: [[]])
    city: City | None = None  # once fetched, and until a point is added or removed
    notes: tuple[str, ...] = ()  # on that city's routes

    @property
    def usable_lines(self) -> list[ClickedLine]:
        """The lines that have at least two points."""
        return [line for line in self.lines if len(line) > 1]

    def add_point(self, latitude: float, longitude: float) -> None:
        """Add a click to the last line, unless that is full or already ends there."""
        # The map repeats the world sideways, so a click's longitude can be beyond ±180.
        wrapped_longitude = (longitude + 180) % 360 - 180
        point = (round(latitude, 6), round(wrapped_longitude, 6))
        line = self.lines[-1]
        is_repeat = bool(line) and line[-1] == point
        if len(line) < _MAX_POINTS_PER_LINE and not is_repeat:
            line.append(point)
            self.city = None

    def start_next_line(self) -> None:
        """Add an empty line, to which further clicks go."""
        self.lines.append([])

    def undo_click(self) -> None:
        """Remove the last point clicked, going back a line if the last line is empty."""
        if not self.lines[-1] and len(self.lines) > 1:
            self.lines.pop()
        if self.lines[-1]:
            self.lines[-1].pop()
        self.city = None

    def routes(self) -> tuple[tuple[Route, ...], tuple[str, ...]]:
        """Return the lines as routes, and notes on them. Raises InputError if they make none."""
        lines_by_name = {
            f"Path {path_number}": [np.array(line)]
            for path_number, line in enumerate(self.usable_lines, start=1)
        }
        routes, notes = trace_routes(lines_by_name)
        return routes, tuple(notes)

    def fetch_city(self) -> None:
        """Set `city` to the lines as routes, with the places that OpenStreetMap has around them.

        Raises InputError if the lines cannot be used, or the request fails.
        """
        routes, self.notes = self.routes()
        places = overpass.service.places(overpass.box_around(routes))
        city = City.assign(routes, places, MAX_MAP_REACH)
        self.city = replace(city, credit=overpass.CREDIT)


def has_paths() -> bool:
    """Return whether the visitor has drawn enough paths for a game."""
    return len(_drawing().usable_lines) >= 2


def drawn_routes() -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """Return the visitor's drawn routes and the notes on them, the same objects on every run."""
    drawing = _drawing()
    clicks = [tuple(line) for line in drawing.usable_lines]
    return cached_parse("drawn routes", inputs=clicks, parse=drawing.routes)


def draw() -> Preview | None:
    """Draw the map to click on and its buttons. Return the city, once its PoIs are fetched."""
    drawing = _drawing()
    st.markdown(_instructions(drawing))
    fetch_pressed = _draw_buttons(drawing)
    with st.container():
        if fetch_pressed:
            _fetch_or_show_error(drawing)
    _draw_map(drawing)
    st.caption(
        "To find the PoIs, this page tells OpenStreetMap which area your paths are in. The area "
        f"can be up to {overpass.MAX_SIDE // 1000} km across."
    )
    if drawing.city is None:
        return None
    show_folded_notes(drawing.notes)
    return Preview(drawing.city, notes=drawing.notes)


def _instructions(drawing: Drawing) -> str:
    """Return what the visitor should do next."""
    if len(drawing.usable_lines) >= 2:
        return (
            f"You have {len(drawing.usable_lines)} paths. When they are finished, get their points "
            "of interest (PoIs) from OpenStreetMap."
        )
    if len(drawing.lines) > 1:
        return "Now click along a second path, from the same origin to the same destination."
    return (
        "Zoom in to your town, and click along a path from the origin to the destination. Then "
        "press **Next path**."
    )


def _drawing() -> Drawing:
    drawing: Drawing = st.session_state.setdefault(_DRAWING_KEY, Drawing())
    return drawing


def _draw_buttons(drawing: Drawing) -> bool:
    """Draw the row of buttons, and return whether the one that fetches PoIs was pressed."""
    can_start_next = len(drawing.lines[-1]) >= 2 and len(drawing.lines) != MAX_PATHS
    is_blank = drawing.lines == [[]]
    with st.container(horizontal=True):
        st.button("Next path", on_click=drawing.start_next_line, disabled=not can_start_next)
        st.button("Undo a click", on_click=drawing.undo_click, disabled=is_blank)
        st.button("Start again", on_click=_discard_drawing)
        return st.button(
            "Get cafés, shops and sights",
            type="primary",
            disabled=not has_paths(),
            key="fetch",
        )


def _discard_drawing() -> None:
    st.session_state.pop(_DRAWING_KEY)


def _fetch_or_show_error(drawing: Drawing) -> None:
    try:
        with st.spinner("Asking OpenStreetMap…"):
            drawing.fetch_city()
    except InputError as error:
        st.error(
            f"{escape.markdown(as_sentence(error))}\n\nYour paths are still here. To use them with "
            "a file of PoIs, use the switch at the top to go back to the upload boxes."
        )


def _draw_map(drawing: Drawing) -> None:
    """Draw a world map with the drawing's lines on it. A click adds a point to the drawing."""

    def add_clicked_point() -> None:
        if click := st.session_state[_MAP_KEY].get("last_clicked"):
            drawing.add_point(click["lat"], click["lng"])

    base = blank_map(location=(30, 0), zoom_start=2, double_click_zoom=False)
    Script(asset("drawing.js")).add_to(base)
    lines = [{"points": line, "colour": series_colour(j)} for j, line in enumerate(drawing.lines)]
    group = folium.FeatureGroup("Routes")
    Script(f"window.showDrawing({json.dumps(lines)});").add_to(group)
    st_folium(
        base,
        feature_group_to_add=group,
        key=_MAP_KEY,
        height=420,
        use_container_width=True,
        returned_objects=["last_clicked"],
        on_change=add_clicked_point,
        render=False,
    )
