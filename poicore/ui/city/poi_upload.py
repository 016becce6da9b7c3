"""Read an uploaded PoI file, and let the visitor pick its columns."""

import streamlit as st

from poicore.errors import InputError
from poicore.files.notes import Caution
from poicore.formatting import count_with_noun, unique_labels
from poicore.geo.city import City
from poicore.geo.geometry import Route
from poicore.geo.los_angeles import PAPER_BOX, boulevards
from poicore.geo.readers import Columns, Layout, PoiFile, preview_table, read_pois
from poicore.ui.city.upload_cache import Upload, cached_parse
from poicore.ui.city.upload_messages import show_file_error
from poicore.ui.map.layers import MAX_MAP_REACH

_COLUMN_ROLES = ("Latitude", "Longitude", "Count")
_MAX_PREVIEW_ROWS = 5
_MAX_CELL_LENGTH = 200  # characters
# The table of skipped rows, in pixels.
_TABLE_HEADER_HEIGHT = 38
_TABLE_ROW_HEIGHT = 35
_MAX_TABLE_HEIGHT = 200


def draw(upload: Upload, routes: tuple[Route, ...]) -> tuple[City | None, tuple[str, ...]]:
    """Draw any error, the rows that were skipped, and the column picker.

    Return the city that the file's places make on these routes, or None on error, and the notes.
    """
    try:
        layout = cached_parse(
            "layout", inputs=upload.file_id, parse=lambda: preview_table(upload.read_bytes())
        )
    except InputError as error:
        show_file_error("The PoI file", error)
        return None, ()

    key_prefix = f"columns:{upload.file_id}"
    columns = _picked_columns(key_prefix)
    city = None
    notes: tuple[str, ...] = ()
    try:
        poi_file, city = cached_parse(
            "pois",
            inputs=(upload.file_id, columns, routes),
            parse=lambda: _read_city(upload, columns, routes),
        )
    except InputError as error:
        show_file_error("The PoI file", error)
    else:
        notes = _notes_on(poi_file)
        if poi_file.skipped:
            with st.expander("Rows that could not be used"):
                _draw_skipped_rows(poi_file)

    if layout.names:
        with st.expander("First rows and columns", expanded=city is None or columns is not None):
            _draw_column_picker(layout, key_prefix)
    return city, notes


def _read_city(
    upload: Upload, columns: Columns | None, routes: tuple[Route, ...]
) -> tuple[PoiFile, City]:
    """Read the places from these columns, or from guessed ones, and assign them to the routes."""
    poi_file = read_pois(upload.read_bytes(), columns)
    box = PAPER_BOX if routes is boulevards() else None
    city = City.assign(routes, poi_file.places, MAX_MAP_REACH, box)
    if columns is None:
        city.check_orientation()
    return poi_file, city


def _notes_on(poi_file: PoiFile) -> tuple[str, ...]:
    """Return the reader's notes, after a count of what was read and of what was skipped."""
    places = poi_file.places
    place_count = count_with_noun(len(places.weights), "place")
    notes = [f"The PoI file has {places.total:,.0f} PoIs at {place_count}."]
    if poi_file.skipped:
        rows = count_with_noun(poi_file.skipped, "row")
        caution = f"{rows} of the PoI file could not be used. The end of the page says why."
        notes.append(Caution(caution))
    return (*notes, *poi_file.notes)


def _draw_skipped_rows(poi_file: PoiFile) -> None:
    """List the rows that were skipped, each with its reason."""
    if poi_file.skipped > len(poi_file.problems):
        st.caption(f"These are the first {len(poi_file.problems):,} of {poi_file.skipped:,}.")
    rows = [
        {poi_file.unit.capitalize(): row_number, "Problem": reason}
        for row_number, reason in poi_file.problems
    ]
    full_height = _TABLE_HEADER_HEIGHT + _TABLE_ROW_HEIGHT * poi_file.skipped
    st.dataframe(rows, hide_index=True, height=min(full_height, _MAX_TABLE_HEIGHT))


def _picked_columns(key_prefix: str) -> Columns | None:
    """Return the columns chosen in the picker, or None until latitude and longitude both are."""
    latitude = st.session_state.get(f"{key_prefix}:Latitude")
    longitude = st.session_state.get(f"{key_prefix}:Longitude")
    count = st.session_state.get(f"{key_prefix}:Count")
    if latitude is None or longitude is None:
        return None
    return Columns(latitude, longitude, count)


def _draw_column_picker(layout: Layout, key_prefix: str) -> None:
    """Draw the file's first rows, and a box each for its latitude, longitude and count columns."""
    names = unique_labels(layout.names)
    first_rows = []
    for row in layout.rows[:_MAX_PREVIEW_ROWS]:
        cells = [layout.cell(row.cells, index)[:_MAX_CELL_LENGTH] for index in range(len(names))]
        first_rows.append(dict(zip(names, cells, strict=True)))
    st.dataframe(first_rows, hide_index=True)

    for container, role in zip(st.columns(3), _COLUMN_ROLES, strict=True):
        container.selectbox(
            role,
            options=range(len(names)),
            index=None,
            format_func=lambda index: names[index],
            key=f"{key_prefix}:{role}",
            placeholder="None: each row is one PoI" if role == "Count" else "Choose a column",
        )
    st.caption("Your choice is used once you have picked both the latitude and the longitude.")
