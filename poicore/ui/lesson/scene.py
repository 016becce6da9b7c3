"""A prediction's picture, with the one slider that browser/scene.js moves it by.

A scene is the same for every visitor, and its slider changes nothing on the server. So it is made
once, and all its pictures go with the page.
"""

import base64
import gzip
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from poicore.ui import browser


class Stop(NamedTuple):
    """What a scene shows at one stop of its slider."""

    html: str
    readout: str = ""  # the slider's value, in words
    working: str = ""  # the arithmetic behind the picture, as plain text
    drift: int = 0  # the way in which the slider goes when drivers switch; 0 if they do not


@dataclass(frozen=True)
class Scene:
    """A picture at each stop of a slider. With only one stop, no slider is shown."""

    stops: Sequence[Stop]
    label: str = ""  # the slider's
    start: int = 0  # the stop that is shown first
    end: int | None = None  # the stop that the slider then moves to by itself
    curve_html: str = ""  # is drawn above the slider, whose thumb is its cursor

    @cached_property
    def packed_stops(self) -> str:
        """The stops as JSON, gzipped and in Base64. Being alike, they shrink to a tenth."""
        text = json.dumps([stop._asdict() for stop in self.stops])
        return base64.b64encode(gzip.compress(text.encode())).decode()

    def draw(self) -> None:
        """Put the scene on the page."""
        data = {
            "stops": self.packed_stops,
            "label": self.label,
            "start": self.start,
            "end": self.end,
            "curve": self.curve_html,
            "canSwitch": any(stop.drift for stop in self.stops),
        }
        browser.mount("scene", data, "scene")
