"""The controls. The four that matter most come first; the rest are drawn only when unfolded."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from poicore.curves import Coverage, Power
from poicore.sandbox.draft import MAX_SEED, POOL, Draft
from poicore.sandbox.presets import DEFAULT, PRESETS, preset
from poicore.ui import escape, state
from poicore.ui.state import edit, show_value
from poicore.wording import distinct, number

MAX_COST = 500.0
USERS = (100, 20_000)


def _slider(
    label: str,
    key: str,
    value: Any,
    span: tuple[Any, Any],
    change: Callable[..., None],
    **options: Any,
) -> None:
    """A slider that stretches to hold a value from a file or a link."""
    low, high = min(span[0], value), max(span[1], value)
    # Streamlit forgets a slider's value when its ends move, so each range is its own widget.
    show_value(
        st.slider,
        label,
        f"{key}:{low}:{high}",
        value,
        change,
        min_value=low,
        max_value=high,
        **options,
    )


def _load_preset(name: str | None) -> None:
    if name in PRESETS:
        state.set_draft(preset(name))


def _reset() -> None:
    state.set_draft(preset(DEFAULT))
    state.set_view(**vars(state.View()))


def draw(draft: Draft) -> None:
    show_value(
        st.selectbox,
        "Scenario",
        "preset",
        draft.preset,
        _load_preset,
        options=list(PRESETS),
        placeholder="Your own",
        format_func=lambda name: PRESETS[name].label,
    )
    _slider(
        "Number of paths",
        "paths",
        draft.path_count,
        (2, max(POOL, len(draft.paths))),
        edit(Draft.with_path_count),
        help="Paths beyond the real routes are hypothetical.",
    )
    _slider(
        "Maximum cost",
        "max_cost",
        float(draft.highest_cost),
        (0.0, _cost_limit(draft)),
        edit(Draft.with_max_cost),
        step=5.0,
        format="%.4g",
        help="How much more the costliest path costs than the cheapest, in the same units as PoIs.",
    )
    _slider(
        "Maximum utility weight",
        "top_weight",
        round(draft.highest_weight, 3),
        (math.ceil(100 / draft.path_count) / 100, 1.0),
        edit(Draft.with_top_weight),
        step=0.01,
        help="The share of all drivers' interest that goes to the best-loved path.",
    )
    if isinstance(draft.curve, Coverage):
        _slider(
            "Number of drivers",
            "users",
            round(draft.curve.users),
            USERS,
            lambda users: edit(Draft.with_curve)(Coverage(users)),
            step=100,
            help="The paper's M users. Each reports one PoI on their path.",
        )
    else:
        _slider(
            "Curve exponent",
            "exponent",
            float(draft.curve.parameter),
            (0.05, 1.0),
            lambda power: edit(Draft.with_curve)(Power(power)),
            step=0.05,
            help="At 1, no two drivers report the same PoI. Lower values mean more overlap.",
        )
    show_value(
        st.toggle,
        "Three more mechanisms",
        "show_all",
        state.view().show == "all",
        lambda on: state.set_view(show="all" if on else "main"),
        help="Adds ASP tuned (the paper's Problem II) and two from beyond the paper to every chart "
        "and the map.",
    )
    for title, section in _SECTIONS.items():
        fold = st.expander(title, key=f"fold:{title}", on_change="rerun")
        if fold.open:
            with fold:
                section(draft)
    st.toggle(
        "Edit the preference table", key="fold:Preferences", help="It opens at the top of the page."
    )
    _seed_and_reset(draft)


def _cost_limit(draft: Draft) -> float:
    return max(MAX_COST, float(draft.highest_cost))


def _costs(draft: Draft) -> None:
    paths = draft.scenario.paths
    for j, name in enumerate(distinct(draft.scenario.path_names)):
        _slider(
            escape.markdown(name),
            f"cost{j}",
            float(paths[j].cost),
            (0.0, _cost_limit(draft)),
            edit(Draft.with_cost, j),
            step=1.0,
            format="%.4g",
        )
    least = min(path.cost for path in paths)
    if least:
        st.caption(f"Only differences matter, so the game takes {number(least)} off every cost.")


def _set_share(i: int, percent: float) -> None:
    edit(Draft.with_share, i)(percent / 100)


def _types(draft: Draft) -> None:
    _slider(
        "Number of types",
        "types",
        draft.type_count,
        (1, len(draft.types)),
        edit(Draft.with_type_count),
    )
    st.caption("Each type's share of the drivers. Move one and the others make up 100%.")
    for i, (name, share) in enumerate(
        zip(distinct(draft.scenario.type_names), draft.shares.tolist(), strict=True)
    ):
        _slider(
            escape.markdown(name),
            f"share{i}",
            100 * share,
            (0.0, 100.0),
            partial(_set_share, i),
            step=1.0,
            format="%.0f%%",
            disabled=draft.type_count == 1,
        )


def preference_table(draft: Draft) -> None:
    """Switched on in the sidebar but drawn on the page, because it is too wide for the sidebar."""
    if not st.session_state.get("fold:Preferences"):
        return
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
        for j, name in enumerate(distinct(scenario.path_names))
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


def _curve(draft: Draft) -> None:
    show_value(
        st.radio,
        "How PoIs grow with traffic",
        "curve",
        "Coverage" if isinstance(draft.curve, Coverage) else "Power",
        lambda _: edit(Draft.with_curve)(draft.spare_curve),
        options=["Coverage", "Power"],
        captions=[
            "The paper's: each driver reports one PoI at random.",
            "A path's PoIs times its share of drivers, raised to a power.",
        ],
    )


def _seed_and_reset(draft: Draft) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        show_value(
            st.number_input,
            "Seed",
            "seed",
            draft.seed,
            edit(Draft.with_seed),
            min_value=0,
            max_value=MAX_SEED,
            help="Draws the types' shares and preferences.",
            width=70,
        )
        st.button(
            "Draw again",
            on_click=edit(Draft.with_seed, (draft.seed + 1) % (MAX_SEED + 1)),
            key="redraw",
        )
        st.button("Reset", on_click=_reset, key="reset", type="tertiary")


_SECTIONS = {
    "Each path's cost": _costs,
    "Types of driver": _types,
    "PoI curve": _curve,
}
