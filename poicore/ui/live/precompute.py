"""Solve every stop of one of the sidebar's sliders, so that the browser can follow its drag."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from poicore.errors import InputError
from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider, dependent_values
from poicore.ui import result_cache
from poicore.ui.frame_renderer import Frame, FrameRenderer
from poicore.ui.live import shared_frames
from poicore.ui.live.shared_frames import SliderFrames, fingerprint
from poicore.ui.view import View

DEFAULT_SLIDER = "cheapest_weight"
SLOW_GAME_SECONDS = 0.4  # if one game takes longer, a slider's stops are solved only on request


@dataclass(frozen=True)
class SidebarJob:
    """The `FrameJob` of one of the sidebar's sliders. `of` makes one."""

    slider: Slider = field(compare=False)  # it also holds where it stands now
    key: str
    stops: tuple[float, ...]
    base_draft: Draft
    base_view: View
    renderer: FrameRenderer

    @classmethod
    def of(cls, slider: Slider, view: View, renderer: FrameRenderer) -> "SidebarJob":
        """The job for this slider, on a page with this view and this renderer."""
        base_view = view.with_slider(slider.key, slider.base_value)
        stops = slider.lasting_stops
        return cls(slider, slider.key, stops, slider.base_draft, base_view, renderer)

    @property
    def fingerprint(self) -> str:
        """A fingerprint of what decides the frame at any one stop."""
        return fingerprint(self.base_draft, self.key, self.base_view, self.renderer)

    def solve_and_draw(self, with_details: bool) -> SliderFrames:
        """Solve the slider's stops as one batch, and draw a frame for each."""
        renderer = self.renderer
        drafts = _drafts_by_stop(self.slider, self.stops)
        views = {stop: self.base_view.with_slider(self.key, stop) for stop in drafts}
        requests = [(drafts[stop].scenario, renderer.names(views[stop])) for stop in drafts]
        results = result_cache.solve_requests(requests, self.base_view.which)
        solved = {stop: result.comparison for stop, result in zip(drafts, results, strict=True)}

        def frames() -> Iterator[Frame]:
            for stop, comparison in solved.items():
                if frame := renderer.frame(comparison, views[stop], with_details):
                    other_sliders = dependent_values(drafts[stop])
                    yield frame | {"value": stop, "dependent_values": other_sliders}

        shared = renderer.for_all_frames(self.slider, solved, self.base_view, with_details)
        reply = shared_frames.pack_reply(self, frames(), with_details, shared)
        size = len(reply) + sum(result.size for result in results)
        return SliderFrames(reply, with_details, size, solved)


def frames_for(
    slider: Slider,
    view: View,
    renderer: FrameRenderer,
    even_if_busy: bool = False,
    with_details: bool = False,
) -> SliderFrames | None:
    """`shared_frames.frames_for`, for one of the sidebar's sliders."""
    job = SidebarJob.of(slider, view, renderer)
    return shared_frames.frames_for(job, even_if_busy, with_details)


def cached_frames(slider: Slider, view: View, renderer: FrameRenderer) -> SliderFrames | None:
    """`shared_frames.cached_frames`, for one of the sidebar's sliders."""
    return shared_frames.cached_frames(SidebarJob.of(slider, view, renderer))


def _drafts_by_stop(slider: Slider, stops: tuple[float, ...]) -> dict[float, Draft]:
    """The draft at each of these stops. A stop that makes no valid game is left out."""
    drafts = {}
    for stop in stops:
        with suppress(InputError):
            drafts[stop] = slider.draft_at(stop)
    return drafts
