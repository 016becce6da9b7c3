"""A chart with a slider under it, which moves the chart in the browser without the server."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from poicore.ui import browser
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, Spec


@dataclass(frozen=True)
class AnimatedChart:
    """A chart's fixed traces, and the traces that move with its slider."""

    chart: Chart
    frames: Sequence[Sequence[Spec]]  # for each stop, the moving traces, always in the same order
    slider_name: str
    labels: Sequence[str]  # what to write beside the slider at each stop
    first_stop: int = 0
    can_play: bool = False  # whether it has a Play button


def draw(animated: AnimatedChart, name: str, caption: str) -> None:
    """Draw the chart and its slider. `name` and `caption` are those of `display.show_chart`.

    The slider is the browser's own and not Plotly's, which a keyboard cannot reach.
    """
    fixed_traces = animated.chart.spec["data"]
    spec = {
        "data": [*fixed_traces, *animated.frames[animated.first_stop]],
        "layout": animated.chart.spec["layout"],
        "frames": _plotly_frames(animated.frames, fixed_trace_count=len(fixed_traces)),
    }
    display.show_chart(replace(animated.chart, spec=spec), name, caption)
    data = {
        "chart": f".st-key-{name} .js-plotly-plot",
        "stamp": str(hash(repr(spec) + caption)),  # a new chart sends the slider back to its start
        "name": animated.slider_name,
        "labels": list(animated.labels),
        "first_stop": animated.first_stop,
        "can_play": animated.can_play,
    }
    browser.mount("chart_slider", data, f"slider-{name}")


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
            data.append({key: trace[key] for key in sorted(keys)})
        plotly_frames.append({"name": str(index), "traces": trace_numbers, "data": data})
    return plotly_frames


def _varying_keys(versions: Sequence[Spec]) -> set[str]:
    """Return the keys that differ among one trace's versions, and "type", which Plotly needs."""
    first = versions[0]
    varying = {key for key in first if any(version[key] != first[key] for version in versions)}
    return {"type"} | varying
