"""The preference table. The sidebar switches it on, but it is too wide to be drawn there."""

import streamlit as st

from poicore.formatting import unique_labels
from poicore.sandbox.draft import Draft
from poicore.ui.state import edit


def table(draft: Draft) -> None:
    scenario, version = draft.scenario, st.session_state.get("table_version", 0)
    key = f"preferences:{version}:{hash(scenario.types)}"

    def apply() -> None:
        for i, cells in st.session_state[key]["edited_rows"].items():
            for j, value in cells.items():
                edit(Draft.with_preference, int(i), int(j))(value)
        st.session_state.table_version = version + 1  # a refused edit must not linger in the grid

    st.caption("How much each type cares for each path's PoIs. Only a row's proportions matter.")
    columns = {
        str(j): st.column_config.NumberColumn(name, min_value=0, required=True, format="%.4g")
        for j, name in enumerate(unique_labels(scenario.path_names))
    }
    st.data_editor(
        [
            {"type": kind.name, **{str(j): float(w) for j, w in enumerate(kind.preferences)}}
            for kind in scenario.types
        ],
        column_config={
            "type": st.column_config.TextColumn("Type", disabled=True, pinned=True),
            **columns,
        },
        key=key,
        on_change=apply,
        hide_index=True,
        row_height=28,
    )
