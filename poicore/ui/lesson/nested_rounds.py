"""The lesson's picture of AIR on six paths: each round divides what the one before withheld."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from poicore.formatting import percent
from poicore.sandbox.presets import los_angeles
from poicore.studies.lesson import predictions
from poicore.studies.lesson.class_game import class_game
from poicore.ui.browser import asset
from poicore.ui.palette import path_colours


def draw(revealed: bool) -> None:
    """Until the answer is revealed, it does not show where drivers go."""
    st.html(
        f"<style>{asset('nested_rounds.css')}</style>"
        '<div class="nested"><p>The part of all the PoIs found that each path’s drivers see. '
        "What is hatched is left for the paths below.</p>"
        f"<h3>Two paths</h3>{_two_paths(revealed)}<h3>Six paths</h3>{_six_paths(revealed)}</div>"
    )


def _two_paths(revealed: bool) -> str:
    step = predictions.steps()["price"]
    moment = step.moments[step.end]
    game = class_game()
    flows = (moment.flow, 1 - moment.flow)
    return _rows(game.path_names, path_colours(game), moment.access, flows, revealed)


def _six_paths(revealed: bool) -> str:
    air = predictions.six_paths()
    order = [*(each.path for each in air.rounds), *air.innermost]
    colours = path_colours(los_angeles())
    return _rows(
        [los_angeles().path_names[j] for j in order],
        [colours[j] for j in order],
        air.outcome.access[order].tolist(),
        air.outcome.flow[order].tolist(),
        revealed,
    )


def _rows(
    names: Sequence[str],
    colours: Sequence[str],
    access: Sequence[float],
    flows: Sequence[float],
    revealed: bool,
) -> str:
    """A row a round: the path's own part, and then what is left for the later paths."""
    rows = []
    start = 0.0
    for name, colour, seen, flow in zip(names, colours, access, flows, strict=True):
        place = f"--start:{100 * start:.1f}%;--seen:{100 * seen:.1f}%;--colour:{colour}"
        drivers = f"{percent(flow)} of drivers" if revealed else ""
        rows.append(
            f'<b>{escape(name)}</b><div style="{place}"><i class="own"></i><i class="rest"></i>'
            f"</div><span>sees <b>{percent(seen)}</b></span><span>{drivers}</span>"
        )
        start += seen
    return f'<div class="rounds">{"".join(rows)}</div>'
