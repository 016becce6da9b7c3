"""All that the home page shows of one solved scenario. A drag's frames are made of the same."""

from dataclasses import dataclass

from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart
from poicore.ui.home.details import details_html
from poicore.ui.home.flows_chart import flows_chart
from poicore.ui.home.road_pictures import road_pictures_html
from poicore.ui.home.verdict import small_print_html, verdict_html
from poicore.ui.home.welfare_chart import welfare_chart
from poicore.ui.live import drag
from poicore.ui.live.precompute import fingerprint
from poicore.ui.state import Pin


@dataclass(frozen=True)
class HomeContent:
    """The home page's charts and texts, by the names under which browser/live.js replaces them."""

    stamp: str  # equal for contents that look the same, so that the browser need not redraw
    charts: dict[str, Chart]
    texts: dict[str, str]  # HTML

    def draw_chart(self, name: str, caption: str) -> None:
        """Put the named chart on the page, where a drag's frames can replace it."""
        # The stamp rides in a field that Plotly ignores. `meta` would make "%{x}" in a name vanish.
        chart = self.charts[name].with_layout(editrevision=self.stamp)
        display.show_chart(chart, name, caption)

    def draw_text(self, name: str) -> None:
        """Put the named text on the page, where a drag's frames can replace it."""
        drag.replaceable_text(name, self.texts[name], self.stamp)


def build_content(
    comparison: Comparison,
    benchmark: Benchmark,
    pin: Pin | None,
    highlighted: str | None = None,
    with_details: bool = True,
) -> HomeContent:
    """Return the home page's charts and texts for a comparison.

    `highlighted` names a column of the charts to point out. Without `with_details`, it builds only
    the first screen: the roads, the charts and the verdict.
    """
    texts = {
        "roads": road_pictures_html(comparison),
        "verdict": verdict_html(comparison, benchmark, pin),
    }
    if with_details:
        texts["small-print"] = small_print_html(comparison)
        texts["details"] = details_html(comparison)
    pinned = pin.comparison if pin else None
    charts = {
        "flows": flows_chart(comparison, pinned, highlighted),
        "welfare": welfare_chart(comparison, benchmark, pinned, highlighted),
    }
    stamp = fingerprint(
        comparison.scenario, comparison.names, comparison.which, benchmark, pin, highlighted
    )
    return HomeContent(stamp, charts, texts)
