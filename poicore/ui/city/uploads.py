"""Ask for a visitor's PoI file and route file, and make a city of them."""

from dataclasses import replace

import streamlit as st

from poicore.errors import InputError
from poicore.files.folders import SHIPPED_DATA
from poicore.files.limits import MAX_ROWS, MAX_UPLOAD, MEGABYTE
from poicore.geo.city import DEFAULT_REACH, City
from poicore.geo.los_angeles import boulevards
from poicore.geo.readers import SavedCity, read_saved_city
from poicore.ui import state
from poicore.ui.city import poi_upload, route_upload
from poicore.ui.city.upload_cache import Upload, cached_parse
from poicore.ui.city.upload_messages import show_file_error

_MAX_UPLOAD_MEGABYTES = MAX_UPLOAD // MEGABYTE


def draw() -> tuple[City | None, int]:
    """Draw the upload boxes. Return the city, if any yet, and the reach to start at, in metres.

    With no files, the city is the one that the visitor is playing, if any.
    """
    uploaded_pois, uploaded_routes = _ask_for_files()
    first_upload = uploaded_pois or uploaded_routes
    if first_upload is None:
        if own_city := state.own_city():
            st.markdown("This is the city that you are playing. Upload files to replace it.")
            return own_city, int(own_city.reach)
        return None, DEFAULT_REACH

    saved = _read_saved_city(first_upload)
    if saved:
        # A saved city holds both PoIs and routes, so it also stands in for a missing file.
        uploaded_pois = uploaded_pois or first_upload
        uploaded_routes = uploaded_routes or first_upload
    city = _read_city(uploaded_pois, uploaded_routes)
    if city and saved:
        return replace(city, credit=saved.credit), saved.reach
    return city, DEFAULT_REACH


def _ask_for_files() -> tuple[Upload | None, Upload | None]:
    """Draw the two upload boxes, and return the PoI file and the route file."""
    st.markdown(
        "Or upload PoIs, and the paths that pass them. A city that you downloaded here needs "
        "only its one file. Your files stay in your own visit. "
        f"Up to {_MAX_UPLOAD_MEGABYTES} MB unpacked and {MAX_ROWS:,} rows."
    )
    use_samples = st.toggle("Try it with the made-up sample files", key="samples")
    left, right = st.columns(2)
    with left:
        uploaded_pois = _ask_for_file(
            label="Points of interest (PoIs)",
            explanation="CSV, xlsx, GeoJSON, KML, GPX, Overpass JSON or SNAP check-ins, zipped or "
            "not, with positions and an optional count.",
            sample_name="pois.csv",
            use_sample=use_samples,
        )
    with right:
        uploaded_routes = _ask_for_file(
            label="Paths (a route file)",
            explanation="Named lines in GeoJSON, KML, GPX or GTFS shapes, zipped or not. Without "
            "them, the Los Angeles paths are used.",
            sample_name="routes.geojson",
            use_sample=use_samples,
        )
    return uploaded_pois, uploaded_routes


def _ask_for_file(
    label: str, explanation: str, sample_name: str, use_sample: bool
) -> Upload | None:
    """Draw one upload box. Return its file, or else the sample if that is wanted, or else None."""
    sample_path = SHIPPED_DATA / "samples" / sample_name
    file = st.file_uploader(
        label, key=f"upload:{sample_name}", max_upload_size=_MAX_UPLOAD_MEGABYTES
    )
    st.caption(explanation)
    st.download_button(
        f"Sample: {sample_name}",
        sample_path.read_bytes,
        sample_name,
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    if file is not None:
        return Upload(file.file_id, file.getvalue)
    if use_sample:
        return Upload(sample_name, sample_path.read_bytes)
    return None


def _read_saved_city(upload: Upload) -> SavedCity | None:
    """Return the reach and credit of a city downloaded from here, or None for any other file.

    A saved city that cannot be used stops the page with an error.
    """
    try:
        return cached_parse(
            "city", inputs=upload.file_id, parse=lambda: read_saved_city(upload.read_bytes())
        )
    except InputError as error:
        show_file_error("The city file", error)
        st.stop()


def _read_city(uploaded_pois: Upload | None, uploaded_routes: Upload | None) -> City | None:
    """Return the city that the files make, or else say what is wrong or missing and return None.

    With no route file, the routes are those of Los Angeles.
    """
    routes = route_upload.draw(uploaded_routes) if uploaded_routes else boulevards()
    if not routes:
        return None
    if not uploaded_pois:
        st.info(f"Paths read: {len(routes)}. Now add the PoIs.")
        return None
    city = poi_upload.draw(uploaded_pois, routes)
    if city and not uploaded_routes and not city.counts.any():
        st.info("These PoIs are not near the Los Angeles paths. Now add paths of your own.")
        return None
    return city
