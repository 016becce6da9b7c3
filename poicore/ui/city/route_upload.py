"""Read an uploaded route file, and let the visitor pick the property that names its routes."""

import streamlit as st

from poicore.errors import InputError
from poicore.geo.geometry import Route
from poicore.geo.readers import LineProperties, read_line_properties, read_routes
from poicore.ui.city.upload_cache import Upload, cached_parse
from poicore.ui.city.upload_messages import show_file_error, show_notes


def draw(upload: Upload) -> tuple[Route, ...] | None:
    """Draw the file's notes or its error, and the picker. Return its routes, or None on error."""
    picker_key = f"route_name:{upload.file_id}"
    picked_property = st.session_state.get(picker_key)
    properties = None
    routes = None
    try:
        properties = cached_parse(
            "properties",
            inputs=upload.file_id,
            parse=lambda: read_line_properties(upload.read_bytes()),
        )
        routes, notes = cached_parse(
            "routes",
            inputs=(upload.file_id, picked_property),
            parse=lambda: read_routes(upload.read_bytes(), picked_property),
        )
        show_notes(notes)
    except InputError as error:
        show_file_error("The route file", error)

    if properties and properties.examples:
        names_are_clear = properties.has_name_key or bool(properties.only_text_key())
        expanded = not routes or not names_are_clear or picked_property is not None
        with st.expander("Path names", expanded=expanded):
            _draw_name_picker(properties, picker_key)
    return routes


def _draw_name_picker(properties: LineProperties, key: str) -> None:
    """Draw a table of each property's first values, and a box to choose one of the properties."""
    rows = [
        {"Property": name, "First values": ", ".join(values)}
        for name, values in properties.examples.items()
    ]
    st.dataframe(rows, hide_index=True)
    st.selectbox(
        "Name the paths by",
        options=list(properties.examples),
        index=None,
        key=key,
        placeholder="Choose a property",
    )
    st.caption("Lines that share a name are one path.")
