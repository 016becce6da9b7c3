"""Read uploaded route files, and let the visitor pick the property that names their routes."""

import streamlit as st

from poicore.errors import InputError
from poicore.geo.geometry import Route
from poicore.geo.readers import LineProperties, RouteFile, read_line_properties, read_route_files
from poicore.ui.city.upload_cache import Upload, cached_parse
from poicore.ui.city.upload_messages import show_file_error


def draw(uploads: list[Upload]) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """Draw any error, and the picker. Return the routes and the notes, or neither on error."""
    file_ids = ",".join(upload.file_id for upload in uploads)
    picker_key = f"route_name:{file_ids}"
    picked_property = st.session_state.get(picker_key)
    properties = None
    routes: tuple[Route, ...] = ()
    notes: tuple[str, ...] = ()
    try:
        properties = cached_parse(
            "properties", inputs=file_ids, parse=lambda: read_line_properties(_files(uploads))
        )
        routes, notes = cached_parse(
            "routes",
            inputs=(file_ids, picked_property),
            parse=lambda: read_route_files(_files(uploads), picked_property),
        )
    except InputError as error:
        show_file_error("The route file" if len(uploads) == 1 else "The route files", error)

    if properties and properties.examples:
        names_are_clear = properties.has_name_key or bool(properties.only_text_key())
        expanded = not routes or not names_are_clear or picked_property is not None
        with st.expander("Path names", expanded=expanded):
            _draw_name_picker(properties, picker_key)
    return routes, notes


def _files(uploads: list[Upload]) -> list[RouteFile]:
    return [RouteFile(upload.name, upload.read_bytes()) for upload in uploads]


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
    st.caption(
        "Lines that share a name are joined into one path, unless each of them goes the whole way "
        "on different streets."
    )
