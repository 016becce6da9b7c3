"""The frames of the Map page, which browser/live.js paints while a slider is dragged."""

from dataclasses import dataclass

from poicore.formatting import unique_labels
from poicore.geo.geometry import Route
from poicore.geo.schematic import without_places
from poicore.mechanisms.slider_rule import YOUR_RULE, RuleSettings
from poicore.sandbox.sliders import Slider
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.ui.frame_renderer import ComparisonsByStop, Frame
from poicore.ui.map import layers
from poicore.ui.map.content import MapContent, build_map_content
from poicore.ui.map.controls import NOT_MECHANISMS
from poicore.ui.view import View


@dataclass(frozen=True)
class MapRenderer:
    """The Map page's `FrameRenderer`: it draws the visitor's choice on a city's routes.

    It holds no PoIs, so that a cache that holds it keeps no visitor's upload alive.
    """

    routes: tuple[Route, ...]
    is_schematic: bool
    choice: str  # a mechanism's name, YOUR_RULE, "optimum" or "pois"
    beside_optimum: bool

    def names(self, view: View) -> tuple[str, ...]:
        """Return the mechanisms to solve: any that is chosen, and No-Mech to compare it with."""
        if self.choice in NOT_MECHANISMS:
            return ()
        if self.choice == "none":
            return ("none",)
        return ("none", self._chosen_name(view))

    def content(self, comparison: Comparison, view: View) -> MapContent:
        """Return what the page shows of a comparison in which nothing failed."""
        return build_map_content(comparison, self._chosen_name(view), self.beside_optimum)

    def frame(self, comparison: Comparison, view: View, with_details: bool) -> Frame | None:
        """Return the panels and texts at one stop. None if it failed, or needs another map."""
        if comparison.failures or not self._can_draw(comparison.scenario):
            return None
        content = self.content(comparison, view)
        return {"stamp": content.stamp, "texts": content.texts, "map": content.panels}

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, with_details: bool
    ) -> Frame:
        """Return the routes for each number of paths. No slider changes them in any other way."""
        city = without_places(self.routes)
        scenarios = {len(each.scenario.paths): each.scenario for each in solved.values()}
        routes = {count: layers.game_routes(city, game) for count, game in scenarios.items()}
        return {"routes": routes}

    def _chosen_name(self, view: View) -> str:
        """Return the choice as a name to solve: the visitor's own rule gets the view's settings."""
        if self.choice == YOUR_RULE:
            return RuleSettings.parse(view.rule).name
        return self.choice

    def _can_draw(self, scenario: Scenario) -> bool:
        """Whether this map can show the scenario's paths: a schematic shows only its own."""
        if not self.is_schematic:
            return True
        return [route.name for route in self.routes] == unique_labels(scenario.path_names)
