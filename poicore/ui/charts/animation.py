"""Figures that move in the browser, with no round trip to the server."""

from collections.abc import Sequence

from poicore.ui.charts.base import Spec
from poicore.ui.palette import NEUTRAL

_AT_ONCE = {
    "mode": "immediate",
    "frame": {"duration": 0, "redraw": True},
    "transition": {"duration": 0},
}


def with_frames(
    spec: Spec,
    frames: Sequence[Sequence[Spec]],
    labels: Sequence[str],
    active: int,
    prefix: str,
    play: bool = False,
) -> Spec:
    """Add traces that follow Plotly's own slider, which moves them during the drag itself."""
    moving = list(range(len(spec["data"]), len(spec["data"]) + len(frames[active])))
    # A frame carries only what differs between frames, which keeps the page light.
    varying = [
        {"type"} | {key for key in first if any(frame[at][key] != first[key] for frame in frames)}
        for at, first in enumerate(frames[0])
    ]
    slider = {
        "active": active,
        "steps": [
            {"label": label, "method": "animate", "args": [[str(at)], _AT_ONCE]}
            for at, label in enumerate(labels)
        ],
        "currentvalue": {"prefix": prefix, "font": {"size": 15, "color": NEUTRAL}},
        "font": {"color": "rgba(0,0,0,0)", "size": 1},
        "pad": {"t": 66 if play else 52},
        "ticklen": 0,
        "minorticklen": 0,
        "bgcolor": "#C8CCD2",
        "bordercolor": NEUTRAL,
    }
    layout = {**spec["layout"], "sliders": [slider]}
    if play:
        onward = {**_AT_ONCE, "frame": {"duration": 140, "redraw": True}, "fromcurrent": True}
        buttons = [
            {"label": "Play", "method": "animate", "args": [None, onward]},
            {"label": "Pause", "method": "animate", "args": [[None], _AT_ONCE]},
        ]
        layout["updatemenus"] = [
            {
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
        ]
    return {
        "data": [*spec["data"], *frames[active]],
        "layout": layout,
        "frames": [
            {
                "name": str(at),
                "traces": moving,
                "data": [
                    {key: trace[key] for key in keys}
                    for trace, keys in zip(frame, varying, strict=True)
                ],
            }
            for at, frame in enumerate(frames)
        ],
    }
