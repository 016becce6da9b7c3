"""What a page must provide so that it can follow a slider during the drag."""

from collections.abc import Mapping
from typing import Any, Protocol

from poicore.sandbox.sliders import Slider
from poicore.studies.comparison import Comparison
from poicore.ui.view import View

ComparisonsByStop = Mapping[float, Comparison]  # by the slider's stop
Frame = dict[str, Any]  # a page's picture at one stop of a slider, as JSON for browser/live.js


class FrameRenderer(Protocol):
    """How a page is drawn at any stop of a slider, so that it can follow a drag.

    It is immutable, and equal renderers draw alike, so that visitors can share their frames.
    """

    def names(self, view: View) -> tuple[str, ...]:
        """The names of the mechanisms that must be solved to draw this view."""

    def frame(self, comparison: Comparison, view: View, with_details: bool) -> Frame | None:
        """The frame for one stop's result; None if only a run of the page can draw it.

        It has `texts` (HTML by name), `charts` or a `map`, and a `stamp`: a fingerprint that is
        equal for frames that look the same. `with_details` asks for the whole page; without it,
        what lies below the first screen may be left out.
        """

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, with_details: bool
    ) -> Frame:
        """What all of a slider's frames share, as fields to add to the reply that holds them."""
