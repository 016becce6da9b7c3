"""Figures that move in the browser, with no round trip to the server."""

from collections.abc import Sequence

from poicore.ui.charts.base import Spec
from poicore.ui.palette import NEUTRAL

# Plotly's options for going straight to a frame.
_JUMP_OPTIONS = {
    "mode": "immediate",
    "frame": {"duration": 0, "redraw": True},
    "transition": {"duration": 0},
}
_PLAYED_FRAME_MILLISECONDS = 140


def with_frames(
    spec: Spec,
    frames: Sequence[Sequence[Spec]],
    labels: Sequence[str],
    active: int,
    prefix: str,
    play: bool = False,
) -> Spec:
    """Return the figure with Plotly's own slider, and traces that follow it during the drag.

    Each frame holds the moving traces at one stop, in the same order, and the slider starts on
    frame number `active`. A stop is shown as `prefix` and then its label. `play` adds Play and
    Pause buttons.
    """
    layout = {**spec["layout"], "sliders": [_slider(labels, active, prefix, play)]}
    if play:
        layout["updatemenus"] = [_play_buttons()]
    return {
        "data": [*spec["data"], *frames[active]],
        "layout": layout,
        "frames": _plotly_frames(frames, fixed_trace_count=len(spec["data"])),
    }


def _plotly_frames(frames: Sequence[Sequence[Spec]], fixed_trace_count: int) -> list[Spec]:
    """Return the frames in Plotly's form, for moving traces that come after the fixed ones.

    A frame carries only what differs between frames, which keeps the page light.
    """
    keys_by_trace = [_varying_keys(versions) for versions in zip(*frames, strict=True)]
    trace_numbers = list(range(fixed_trace_count, fixed_trace_count + len(keys_by_trace)))
    plotly_frames = []
    for index, frame in enumerate(frames):
        data = []
        for trace, keys in zip(frame, keys_by_trace, strict=True):
            data.append({key: trace[key] for key in keys})
        plotly_frames.append({"name": str(index), "traces": trace_numbers, "data": data})
    return plotly_frames


def _varying_keys(versions: Sequence[Spec]) -> set[str]:
    """Return the keys that differ among one trace's versions, and "type", which Plotly needs."""
    first = versions[0]
    varying = {key for key in first if any(version[key] != first[key] for version in versions)}
    return {"type"} | varying


def _slider(labels: Sequence[str], active: int, prefix: str, has_buttons: bool) -> Spec:
    """Return a Plotly slider with a step for each frame."""
    steps = [
        {"label": label, "method": "animate", "args": [[str(index)], _JUMP_OPTIONS]}
        for index, label in enumerate(labels)
    ]
    return {
        "active": active,
        "steps": steps,
        "currentvalue": {"prefix": prefix, "font": {"size": 15, "color": NEUTRAL}},
        "font": {"color": "rgba(0,0,0,0)", "size": 1},  # hides the labels along the track
        "pad": {"t": 66 if has_buttons else 52},
        "ticklen": 0,
        "minorticklen": 0,
        "bgcolor": "#C8CCD2",
        "bordercolor": NEUTRAL,
    }


def _play_buttons() -> Spec:
    """Return a Plotly menu of Play and Pause, below the figure's right corner."""
    play_options = {
        **_JUMP_OPTIONS,
        "frame": {"duration": _PLAYED_FRAME_MILLISECONDS, "redraw": True},
        "fromcurrent": True,
    }
    # To Plotly, None means every frame, and [None] means stop.
    buttons = [
        {"label": "Play", "method": "animate", "args": [None, play_options]},
        {"label": "Pause", "method": "animate", "args": [[None], _JUMP_OPTIONS]},
    ]
    return {
        "type": "buttons",
        "buttons": buttons,
        "direction": "left",
        "showactive": False,
        "x": 1,
        "y": 0,
        "xanchor": "right",
        "yanchor": "top",
        "pad": {"t": 54},
        "bgcolor": "#E8EBF0",
        "font": {"color": "#222222", "size": 14},
    }
