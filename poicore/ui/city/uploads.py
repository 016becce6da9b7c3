"""Read a visitor's PoIs and routes. What is read stays in that visitor's session."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from poicore.errors import ColumnsError, InputError
from poicore.files.limits import MAX_ROWS, MAX_UPLOAD, MEGABYTE
from poicore.files.locations import DATA
from poicore.formatting import count_with_noun, unique_labels
from poicore.geo.city import DEFAULT_REACH, City
from poicore.geo.geometry import Route
from poicore.geo.los_angeles import PAPER_BOX, boulevards
from poicore.geo.readers import (
    Columns,
    Layout,
    LineProperties,
    PoiFile,
    SavedCity,
    line_properties,
    preview,
    read_pois,
    read_routes,
    saved_city,
)
from poicore.ui import escape, state
from poicore.ui.map.layers import MAP_REACH

LIMITS = f"Up to {MAX_UPLOAD // MEGABYTE} MB unpacked and {MAX_ROWS:,} rows."
MAX_NOTES = 20

_parsing = threading.Lock()  # one file at a time, since each may take much of a small host's memory


@dataclass(frozen=True)
class Upload:
    identity: str
    read: Callable[[], bytes]


def draw() -> tuple[City | None, int]:
    """Ask for the files. Returns their city, and the reach to start from."""
    st.markdown(
        "Or upload PoIs, and the paths that pass them. A city that you downloaded here needs "
        f"only its one file. Your files stay in your own visit. {LIMITS}"
    )
    use_samples = st.toggle("Try it with the made-up sample files", key="samples")
    left, right = st.columns(2)
    with left:
        pois = _ask(
            "Points of interest (PoIs)",
            "pois.csv",
            "CSV, xlsx, GeoJSON, KML, GPX, Overpass JSON or SNAP check-ins, zipped or not, with "
            "positions and an optional count.",
            use_samples,
        )
    with right:
        lines = _ask(
            "Paths (a route file)",
            "routes.geojson",
            "Named lines in GeoJSON, KML, GPX or GTFS shapes, zipped or not. Without them, the Los "
            "Angeles paths are used.",
            use_samples,
        )
    saved = _saved(pois or lines)
    if saved:
        pois, lines = pois or lines, lines or pois
    routes = _routes(lines)
    city = _city(pois, routes) if pois and routes else None
    if lines and routes and not pois:
        st.info(f"Paths read: {len(routes)}. Now add the PoIs.")
    elif city and not lines and not city.counts.any():
        st.info("These PoIs are not near the Los Angeles paths. Now add paths of your own.")
        city = None
    elif not pois and not lines and (city := state.own_city()):
        st.markdown("This is the city that you are playing. Upload files to replace it.")
        return city, int(city.reach)
    if city and saved:
        return replace(city, credit=saved.credit), saved.reach
    return city, DEFAULT_REACH


def _ask(label: str, sample: str, explanation: str, use_sample: bool) -> Upload | None:
    path = DATA / "samples" / sample
    file = st.file_uploader(label, key=f"upload:{sample}", max_upload_size=MAX_UPLOAD // MEGABYTE)
    st.caption(explanation)
    st.download_button(
        f"Sample: {sample}",
        path.read_bytes,
        sample,
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    if file is not None:
        return Upload(file.file_id, file.getvalue)
    return Upload(sample, path.read_bytes) if use_sample else None


def _remembered(slot: str, key: object, compute: Callable[[], Any]) -> Any:
    """The session's last result or error for this slot, if the key is unchanged."""
    if st.session_state.get(f"read:{slot}", (None, None))[0] != key:
        try:
            st.session_state.pop(f"read:{slot}", None)  # make room first
            with st.spinner("Reading…"), _parsing:
                result = compute()
        except InputError as error:
            result = type(error)(*error.args)  # without the frames, which hold the file
        st.session_state[f"read:{slot}"] = key, result
    result = st.session_state[f"read:{slot}"][1]
    if isinstance(result, InputError):
        raise type(result)(*result.args)
    return result


def _refuse(what: str, error: InputError) -> None:
    hint = " Pick the columns below." if isinstance(error, ColumnsError) else ""
    st.error(f"{what} cannot be used: {escape.markdown(str(error))}.{hint}")


def _note(notes: tuple[str, ...]) -> None:
    if notes:
        st.info("  \n".join(map(escape.markdown, notes[:MAX_NOTES])))


def _saved(upload: Upload | None) -> SavedCity | None:
    """What a file says of itself, if it is a whole city."""
    if upload is None:
        return None
    try:
        about: SavedCity | None = _remembered(
            "city", upload.identity, lambda: saved_city(upload.read())
        )
    except InputError as error:
        _refuse("The city file", error)
        st.stop()
    return about


def _routes(upload: Upload | None) -> tuple[Route, ...] | None:
    """Offer a choice of the property that names a file's routes, and return those routes."""
    if upload is None:
        return boulevards()
    key = f"route_name:{upload.identity}"
    picked = st.session_state.get(key)
    properties = routes = None
    try:
        properties = _remembered(
            "properties", upload.identity, lambda: line_properties(upload.read())
        )
        routes, notes = _remembered(
            "routes", (upload.identity, picked), lambda: read_routes(upload.read(), picked)
        )
        _note(notes)
    except InputError as error:
        _refuse("The route file", error)
    if properties and properties.examples:
        in_doubt = not routes or not (properties.has_name or properties.only_text())
        with st.expander("Path names", expanded=in_doubt or picked is not None):
            _name_picker(properties, key)
    return routes


def _name_picker(properties: LineProperties, key: str) -> None:
    rows = [
        {"Property": name, "First values": ", ".join(values)}
        for name, values in properties.examples.items()
    ]
    st.dataframe(rows, hide_index=True)
    st.selectbox(
        "Name the paths by",
        list(properties.examples),
        None,
        key=key,
        placeholder="Choose a property",
    )
    st.caption("Lines that share a name are one path.")


def _city(upload: Upload, lines: tuple[Route, ...]) -> City | None:
    """Show the file's first rows and a choice of columns, and return its places on the routes."""

    def build(columns: Columns | None) -> tuple[PoiFile, City]:
        poi_file = read_pois(upload.read(), columns)
        built = City.assign(
            lines, poi_file.places, MAP_REACH, PAPER_BOX if lines is boulevards() else None
        )
        if columns is None:
            built.check_orientation()
        return poi_file, built

    try:
        layout = _remembered("layout", upload.identity, lambda: preview(upload.read()))
    except InputError as error:
        _refuse("The PoI file", error)
        return None
    key = f"columns:{upload.identity}"
    picks = [st.session_state.get(f"{key}:{role}") for role in ("Latitude", "Longitude", "Count")]
    picked = (
        Columns(picks[0], picks[1], picks[2])
        if picks[0] is not None and picks[1] is not None
        else None
    )
    poi_file = built = None
    try:
        poi_file, built = _remembered(
            "pois", (upload.identity, picked, lines), lambda: build(picked)
        )
    except InputError as error:
        _refuse("The PoI file", error)
    if poi_file:
        _summary(poi_file)
    if layout.names:
        with st.expander("First rows and columns", expanded=not poi_file or picked is not None):
            _column_picker(layout, key)
    return built


def _summary(poi_file: PoiFile) -> None:
    places = poi_file.places
    st.success(f"Read {places.total:,.0f} PoIs at {count_with_noun(len(places.weights), 'place')}.")
    _note(poi_file.notes)
    if poi_file.skipped:
        listed = (
            f" The first {len(poi_file.problems):,} are listed."
            if poi_file.skipped > len(poi_file.problems)
            else ""
        )
        st.warning(f"Rows that could not be used: {poi_file.skipped:,}.{listed}")
        st.dataframe(
            [
                {poi_file.unit.capitalize(): at, "Problem": reason}
                for at, reason in poi_file.problems
            ],
            hide_index=True,
            height=min(38 + 35 * poi_file.skipped, 200),
        )


def _column_picker(layout: Layout, key: str) -> None:
    names = unique_labels(layout.names)
    rows = (row.cells for row in layout.rows[:5])
    st.dataframe(
        [{name: layout.cell(cells, at)[:200] for at, name in enumerate(names)} for cells in rows],
        hide_index=True,
    )
    for column, role in zip(st.columns(3), ("Latitude", "Longitude", "Count"), strict=True):
        column.selectbox(
            role,
            range(len(names)),
            None,
            names.__getitem__,
            key=f"{key}:{role}",
            placeholder="One a row" if role == "Count" else "Choose a column",
        )
    st.caption("Your choice applies once both latitude and longitude are picked.")
