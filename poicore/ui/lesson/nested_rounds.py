"""The lesson's picture of AIR on six paths: each round divides what the one before withheld."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from poicore.formatting import percent
from poicore.sandbox.presets import los_angeles
from poicore.studies.lesson.class_game import class_game
from poicore.studies.lesson.predictions import prediction_steps, six_path_rounds
from poicore.ui.browser import asset
from poicore.ui.palette import path_colours


def draw(revealed: bool) -> None:
    """Draw what each path's drivers see under AIR, on two paths and on six.

    Where the drivers go is shown only once the answer is `revealed`.
    """
    st.html(
        f"<style>{asset('nested_rounds.css')}</style>"
        '<div class="nested"><p>The part of all the PoIs found that each path’s drivers see. '
        "What is hatched is left for the paths below.</p>"
        f"<h3>Two paths</h3>{_two_paths_html(revealed)}"
        f"<h3>Six paths</h3>{_six_paths_html(revealed)}</div>"
    )


def _two_paths_html(revealed: bool) -> str:
    """The rows for the class game, at the equilibrium that the step on AIR's price showed."""
    outcome = prediction_steps()["price"].end_outcome
    scenario = class_game()
    return _rows_html(
        names=scenario.path_names,
        colours=path_colours(scenario),
        access=outcome.access,
        flows=outcome.flow_by_path,
        revealed=revealed,
    )


def _six_paths_html(revealed: bool) -> str:
    """The rows for Los Angeles, with its paths in the order of AIR's rounds."""
    air = six_path_rounds()
    path_order = air.path_order
    scenario = los_angeles()
    colours = path_colours(scenario)
    return _rows_html(
        names=[scenario.path_names[j] for j in path_order],
        colours=[colours[j] for j in path_order],
        access=air.outcome.access[path_order].tolist(),
        flows=air.outcome.flow[path_order].tolist(),
        revealed=revealed,
    )


def _rows_html(
    names: Sequence[str],
    colours: Sequence[str],
    access: Sequence[float],
    flows: Sequence[float],
    revealed: bool,
) -> str:
    """A row for each path: a bar for the part that it sees, then what is left for later paths."""
    rows = []
    bar_start = 0.0  # each bar begins where the one above it ends
    for name, colour, part_seen, flow in zip(names, colours, access, flows, strict=True):
        style = f"--start:{100 * bar_start:.1f}%;--seen:{100 * part_seen:.1f}%;--colour:{colour}"
        drivers = f"{percent(flow)} of drivers" if revealed else ""
        rows.append(
            f'<b>{escape(name)}</b><div style="{style}"><i class="own"></i><i class="rest"></i>'
            f"</div><span>sees <b>{percent(part_seen)}</b></span><span>{drivers}</span>"
        )
        bar_start += part_seen
    return f'<div class="rounds">{"".join(rows)}</div>'
