"""Read a visitor's PoIs and routes. What is read stays in that visitor's session."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from poicore.errors import ColumnsError, InputError
from poicore.files.locations import DATA
from poicore.files.text import MAX_ROWS, MAX_UPLOAD, MEGABYTE
from poicore.geo.city import City
from poicore.geo.geometry import Route
from poicore.geo.los_angeles import PAPER_BOX, boulevards
from poicore.geo.readers.columns import Columns, Layout
from poicore.geo.readers.geojson import read_routes
from poicore.geo.readers.pois import PoiFile, preview, read_pois
from poicore.ui import escape
from poicore.ui.map.layers import MAP_REACH
from poicore.wording import distinct

LIMITS = f"Up to {MAX_UPLOAD // MEGABYTE} MB unpacked and {MAX_ROWS:,} rows."


@dataclass(frozen=True)
class Upload:
    identity: str
    read: Callable[[], bytes]


def ask(label: str, sample: str, explanation: str, use_sample: bool) -> Upload | None:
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
            with st.spinner("Reading…"):
                result = compute()
        except InputError as error:
            result = error.with_traceback(None)
        st.session_state[f"read:{slot}"] = key, result
    result = st.session_state[f"read:{slot}"][1]
    if isinstance(result, InputError):
        raise type(result)(*result.args)
    return result


def _refuse(what: str, error: InputError) -> None:
    hint = " Pick the columns below." if isinstance(error, ColumnsError) else ""
    st.error(f"{what} cannot be used: {escape.markdown(str(error))}.{hint}")


def _note(notes: tuple[str, ...]) -> None:
    for note in notes:
        st.info(escape.markdown(note))


def routes(upload: Upload | None) -> tuple[Route, ...] | None:
    if upload is None:
        return boulevards()
    try:
        lines, notes = _remembered("routes", upload.identity, lambda: read_routes(upload.read()))
    except InputError as error:
        _refuse("The routes file", error)
        return None
    _note(notes)
    return tuple(lines)


def city(upload: Upload, lines: tuple[Route, ...]) -> City | None:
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
        _summary(poi_file, layout)
    if layout.names:
        with st.expander("First rows and columns", expanded=not poi_file or picked is not None):
            _column_picker(layout, key)
    return built


def _summary(poi_file: PoiFile, layout: Layout) -> None:
    used = [
        escape.markdown(layout.names[at]) if at < len(layout.names) else f"column {at + 1}"
        for at in vars(poi_file.columns).values()
        if at is not None
    ]
    counted = f", counted by “{used[2]}”" if len(used) > 2 else ""
    st.success(
        f"Read {poi_file.places.total:,.0f} PoIs in {len(poi_file.places.weights):,} rows, with "
        f"latitude from “{used[0]}” and longitude from “{used[1]}”{counted}."
    )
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
    names = distinct(layout.names)
    padded = ((cells + [""] * len(names))[: len(names)] for _, cells in layout.rows[:5])
    st.dataframe(
        [{name: cell[:200] for name, cell in zip(names, cells, strict=True)} for cells in padded],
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
