"""Ask for a visitor's PoI file and route files, and make a city of them."""

from dataclasses import replace

import streamlit as st

from poicore.errors import InputError
from poicore.files.folders import SHIPPED_DATA
from poicore.files.limits import MAX_ROWS, MAX_UPLOAD, MEGABYTE
from poicore.formatting import count_with_noun
from poicore.geo.geometry import Route
from poicore.geo.los_angeles import boulevards
from poicore.geo.readers import SavedCity, read_saved_city
from poicore.ui import state
from poicore.ui.city import drawing, poi_upload, route_upload
from poicore.ui.city.preview import Preview
from poicore.ui.city.upload_cache import Upload, cached_parse
from poicore.ui.city.upload_messages import show_file_error, show_folded_notes

_MAX_UPLOAD_MEGABYTES = MAX_UPLOAD // MEGABYTE
_SAMPLE_POIS = "pois.csv"
_SAMPLE_ROUTES = "routes.geojson"


def draw(use_samples: bool) -> Preview | None:
    """Draw the upload boxes, and return the city that their files make, if there is one yet.

    With no files, the city is the one that the visitor is playing, if any.
    """
    poi_file, route_files = _ask_for_files()
    if use_samples:
        poi_file = poi_file or _sample(_SAMPLE_POIS)
        route_files = route_files or [_sample(_SAMPLE_ROUTES)]
    if not poi_file and not route_files:
        own_city = state.own_city()
        return Preview(own_city, int(own_city.reach), is_being_played=True) if own_city else None

    first_file = poi_file or route_files[0]
    saved = _read_saved_city(first_file)
    if saved:
        # A saved city holds both PoIs and routes, so it also stands in for a missing file.
        poi_file = first_file
        route_files = route_files or [first_file]
    preview = _read_city(poi_file, route_files)
    if preview and saved:
        return replace(preview, city=replace(preview.city, credit=saved.credit), reach=saved.reach)
    return preview


def _ask_for_files() -> tuple[Upload | None, list[Upload]]:
    """Draw the two upload boxes, and return the PoI file and the route files."""
    st.markdown(
        "Upload a list of points of interest (PoIs), such as cafés and shops, and two or more "
        "paths from one origin to one destination. A route file holds one or more paths."
    )
    left, right = st.columns(2)
    with left:
        poi_file = _ask_for_pois()
    with right:
        route_files = _ask_for_routes()
    st.caption(
        "If you saved a city from this page before, upload that one file in either box. No other "
        f"visitor can see your files. The limit is {MAX_ROWS:,} rows and {_MAX_UPLOAD_MEGABYTES} "
        "MB, unzipped."
    )
    return poi_file, route_files


def _ask_for_pois() -> Upload | None:
    file = st.file_uploader(
        "Points of interest (one file)",
        key=f"upload:{_SAMPLE_POIS}",
        max_upload_size=_MAX_UPLOAD_MEGABYTES,
    )
    st.caption(
        "Each PoI needs a latitude and a longitude. The file can be CSV, Excel, GeoJSON, JSON, KML "
        "or GPX, and it can be zipped."
    )
    _draw_sample_button("Download a sample PoI file", _SAMPLE_POIS)
    return Upload(file.file_id, file.name, file.getvalue) if file else None


def _ask_for_routes() -> list[Upload]:
    files = st.file_uploader(
        "Paths (one or more route files)",
        key=f"upload:{_SAMPLE_ROUTES}",
        accept_multiple_files=True,
        max_upload_size=_MAX_UPLOAD_MEGABYTES,
    )
    default_paths = "the paths that you drew" if drawing.has_paths() else "the Los Angeles paths"
    st.caption(
        "Export them from Strava, Komoot, Garmin or Google My Maps. They can be GPX, KML, GeoJSON "
        f"or GTFS, or a zip of them. With no route file, {default_paths} are used."
    )
    _draw_sample_button("Download a sample route file", _SAMPLE_ROUTES)
    return [Upload(file.file_id, file.name, file.getvalue) for file in files]


def _sample(name: str) -> Upload:
    return Upload(name, name, (SHIPPED_DATA / "samples" / name).read_bytes)


def _draw_sample_button(label: str, name: str) -> None:
    st.download_button(
        label,
        _sample(name).read_bytes,
        name,
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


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


def _read_city(poi_file: Upload | None, route_files: list[Upload]) -> Preview | None:
    """Return the city that the files make, or else say what is wrong or missing and return None."""
    routes, route_notes = route_upload.draw(route_files) if route_files else _default_routes()
    if not routes:
        return None
    if not poi_file:
        st.info(f"You have {count_with_noun(len(routes), 'path')}. Now add a file of PoIs.")
        show_folded_notes(route_notes)
        return None

    city, poi_notes = poi_upload.draw(poi_file, routes)
    notes = (*poi_notes, *route_notes)
    if city and routes is boulevards() and not city.counts.any():
        st.info("These PoIs are not near the Los Angeles paths. Now add route files of your own.")
        city = None
    show_folded_notes(notes)
    return Preview(city, notes=notes) if city else None


def _default_routes() -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """Return the routes that the visitor drew, or else those of Los Angeles, and any notes."""
    if not drawing.has_paths():
        return boulevards(), ()
    try:
        return drawing.drawn_routes()
    except InputError as error:
        show_file_error("The paths that you drew", error)
        return (), ()
