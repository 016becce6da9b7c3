"""A story told in steps, each with a few sentences beside the road picture.

Every step is sent at once, and browser/step_through.js shows one at a time.
"""

import html
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from poicore.formatting import join_with_and, unique_labels
from poicore.scenario import Scenario
from poicore.ui import browser
from poicore.ui.palette import path_colours
from poicore.ui.pictures.roads import Picture, RoadColumn, road_picture

_MAX_LISTED_NAMES = 3


@dataclass(frozen=True)
class Step:
    """One step. Its heading, paragraphs and `below` are HTML, and its labels are plain text."""

    label: str  # on its button; when the scenario changes, the step with this label stays open
    heading: str
    paragraphs: Sequence[str]
    picture: Picture
    below: str = ""  # under the picture, such as the scoreboard
    next_label: str = "Next"  # on the button that leads to the next step


def draw(steps: Sequence[Step], name: str) -> None:
    """Draw the steps with their buttons. `name` tells this story from the page's others."""
    data = {"name": name, "steps": [asdict(step) for step in steps]}
    browser.mount("step_through", data, f"steps-{name}")


class Paths:
    """A scenario's paths as a story names and draws them. Indices are always the scenario's own."""

    def __init__(self, scenario: Scenario, order: Sequence[int]) -> None:
        """`order` lists the paths as the pictures do, from top to bottom."""
        self.order = list(order)
        self._labels = unique_labels(scenario.path_names)
        self.colours = path_colours(scenario)
        paths = [replace(scenario.paths[j], name=self._labels[j]) for j in self.order]
        types = [
            replace(user_type, preferences=self._sorted(user_type.preferences))
            for user_type in scenario.types
        ]
        self._sorted_scenario = Scenario(paths, types, scenario.utility)

    def __len__(self) -> int:
        return len(self.order)

    def name(self, j: int) -> str:
        """The name of path j, as HTML."""
        return html.escape(self._labels[j])

    def names(self, indices: Sequence[int], description: str) -> str:
        """A few paths by name, or many as "the 5 DESCRIPTION"."""
        if len(indices) > _MAX_LISTED_NAMES:
            return f"the {len(indices)} {description}"
        return join_with_and([self.name(j) for j in indices])

    def picture(self, *columns: RoadColumn, undecided: Collection[int] = ()) -> Picture:
        """The road picture of these columns. An `undecided` path has "?" for its share seen."""
        picture = road_picture(self._sorted_scenario, [self._sorted_column(c) for c in columns])
        for j in undecided:
            picture["columns"][0]["texts"]["seen"][self.order.index(j)] = "?"
        return picture | {"colours": self._sorted(self.colours), "saveable": True, "caption": ""}

    def _sorted(self, values: Any) -> Any:
        """A value for each path, put in the pictures' order. None stays None."""
        return None if values is None else [values[j] for j in self.order]

    def _sorted_column(self, column: RoadColumn) -> RoadColumn:
        return replace(
            column,
            flow=self._sorted(column.flow),
            access=self._sorted(column.access),
            charge=self._sorted(column.charge),
            costs=self._sorted(column.costs),
            notes=self._sorted(column.notes),
            marks=self._sorted(column.marks),
            faded=[self.order.index(j) for j in column.faded],
        )
