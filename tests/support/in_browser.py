import pytest

from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.studies.comparison import compare
from poicore.ui.home.content import build_content
from poicore.ui.view import View

NAMES = [
    "<img src=x onerror=top.hit=1>",
    "{{7*7}} ${top.hit=1}",
    "`x` \\ %{y} </script>",
    "**x** :red[x] $x$ | :smile:",
    "=1+1",
    "www.example.com <b>x</b>",
]
CITY = preset(DEFAULT_PRESET)


def expected(draft, which="typical"):
    shown = build_content(compare([draft.scenario], View().names, which)[0], "optimum", None)
    return pytest.approx(heights([chart.spec["data"] for chart in shown.charts.values()]), abs=2e-6)


def heights(charts):
    return [y for traces in charts[:2] for trace in traces for y in trace["y"]]
