"""The preference table. The sidebar switches it on, but it is too wide to be drawn there."""

from typing import Any

import streamlit as st

from poicore.formatting import unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.ui import state


def draw(draft: Draft) -> None:
    """Draw the preferences as an editable grid, with a row a type and a column a path."""
    scenario = draft.scenario
    # A new key gives a new grid, which has forgotten the cells that were typed into the old one.
    version = st.session_state.get("table_version", 0)
    key = f"preferences:{version}:{hash(scenario.types)}"

    def apply_edited_cells() -> None:
        for i, cells in st.session_state[key]["edited_rows"].items():
            for j, value in cells.items():
                set_preference = state.draft_callback(Draft.with_preference, int(i), int(j))
                set_preference(value)
        st.session_state.table_version = version + 1  # a refused edit must not linger in the grid

    st.caption(
        "Each row says how much one type of driver cares about each path's PoIs. Only the "
        "proportions within a row matter, so doubling a whole row changes nothing."
    )
    st.data_editor(
        _rows(scenario),
        column_config=_columns(scenario),
        key=key,
        on_change=apply_edited_cells,
        hide_index=True,
        row_height=28,
    )


def _rows(scenario: Scenario) -> list[dict[str, object]]:
    """A row for each type: its name under "type", and each preference under its path's index."""
    rows = []
    for user_type in scenario.types:
        cells = {str(j): float(preference) for j, preference in enumerate(user_type.preferences)}
        rows.append({"type": user_type.name, **cells})
    return rows


def _columns(scenario: Scenario) -> dict[str, Any]:
    """The heading and format of each column of `_rows`."""
    columns = {"type": st.column_config.TextColumn("Type", disabled=True, pinned=True)}
    for j, label in enumerate(unique_labels(scenario.path_names)):
        columns[str(j)] = st.column_config.NumberColumn(
            label, min_value=0, required=True, format="%.4g"
        )
    return columns
