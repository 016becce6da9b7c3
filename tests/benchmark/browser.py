"""The dashboard in Chromium, against a bare Streamlit app with as many trivial charts."""

import time
from statistics import median

from tests.benchmark.client import bare_app
from tests.benchmark.table import ratio_row
from tests.support.browser import chromium, grab, new_page, point_on_track, settle
from tests.support.locations import ROOT
from tests.support.servers import DASHBOARD, serve

BARE = """
import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
cost = st.sidebar.slider("Maximum cost", 0, 500, 50, 5, key="cost")
st.title("Bare")
for n in range({charts}):
    st.plotly_chart(go.Figure(go.Bar(y=[cost, n, 3])), key=str(n))
"""
CHARTS = """() => [...document.querySelectorAll('.js-plotly-plot')]
  .filter((chart) => chart.querySelector('.point, .sketch'))
  .map((chart) => chart.querySelector('.sketch')?.innerHTML ?? JSON.stringify(chart.data))"""
ROADS = "document.querySelector('.road-picture svg').getAttribute('aria-label')"
TOP_CHARTS = f"() => [...({CHARTS})().slice(0, 2), {ROADS}]"
MAP = "() => [document.querySelector('iframe').contentWindow.pois.shown.stamp]"
# From a pointer event to the end of the frame in which every watched thing has changed.
WATCH = """([read, event]) => {
  const look = eval(read), before = look();
  window.took = new Promise((done) => addEventListener(event, ({ timeStamp }) => {
    const check = () => {
      const now = look();
      const changed = now.length === before.length && now.every((it, at) => it !== before[at]);
      // A task queued from an animation frame runs once that frame has been painted.
      if (changed) setTimeout(() => done(performance.now() - timeStamp));
      else requestAnimationFrame(check);
    };
    requestAnimationFrame(check);
  }, { once: true, capture: true }));
}"""
LABEL = "Maximum cost"
COLD_STARTS = 5
FRACTIONS = [(7 * n % 19 + 1) / 20 for n in range(19)]  # of the track; none repeats


def time_to_redraw(page, read, event, action):
    """Milliseconds from the `event` that `action` causes until all that `read` gives changes."""
    page.evaluate(WATCH, [read, event])
    action()
    return page.evaluate("window.took")


def release_times(page):
    """Drag the bare app's slider to each stop, and yield the time from release to redraw."""
    for fraction in FRACTIONS:
        page.bring_to_front()
        drag_streamlits_slider(page, fraction)
        yield time_to_redraw(page, CHARTS, "pointerup", page.mouse.up)
        settle(page)


def pointer_times(page, read=TOP_CHARTS, label=LABEL, wait_for_frames=False):
    """Drag our slider to each stop, and yield the time from the pointer's move to the redraw."""
    for fraction in FRACTIONS:
        page.bring_to_front()
        grab(page, label)
        if wait_for_frames:
            settle(page)
        point = point_on_track(page, label, fraction)
        yield time_to_redraw(page, read, "pointermove", lambda point=point: page.mouse.move(*point))
        page.mouse.up()
        settle(page)


def drag_streamlits_slider(page, fraction):
    """Drag a plain st.slider to a fraction of its track, and keep the button down."""
    box = page.get_by_test_id("stSlider").bounding_box()
    thumb = page.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(box["x"] + 6 + fraction * (box["width"] - 12), y, steps=3)


def cold_start(browser, command, folder):
    """Milliseconds from launching a server to its first drawn bar."""
    page = new_page(browser)
    start = time.perf_counter()
    with serve(command, folder) as server:
        page.goto(server.url)
        page.wait_for_function("document.querySelector('.js-plotly-plot .point')")
        took = time.perf_counter() - start
    page.context.close()
    return 1e3 * took


def medians_in_turns(*series):
    """The median of each series of times. They take turns, so all meet the same load."""
    turns = list(zip(*series, strict=True))
    return [median(times) for times in zip(*turns, strict=True)]


def open_settled(browser, url):
    """A page in a profile of its own, with reduced motion, once it has finished loading."""
    page = new_page(browser, reduced_motion="reduce")
    page.goto(url)
    settle(page)
    return page


def redraw_rows(browser, three_charts, one_chart):
    with serve() as ours, serve(*three_charts) as three, serve(*one_chart) as one:
        map_url = f"{ours.url}/map?mechanism=air"
        urls = [ours.url, three.url, map_url, f"{map_url}&compare=optimum", one.url]
        pages = [open_settled(browser, url) for url in urls]
        home, bare_home, city_map, two_maps, bare_map = pages
        charts_ms, bare_charts_ms, map_ms, two_maps_ms, bare_map_ms = medians_in_turns(
            pointer_times(home),
            release_times(bare_home),
            pointer_times(city_map, MAP),
            pointer_times(two_maps, MAP),
            release_times(bare_map),
        )
        for page in pages:
            page.context.close()
    what = "pointer move to the redrawn charts and road picture, against a release"
    yield ratio_row(what, charts_ms, bare_charts_ms, limit=0.25)
    what = "pointer move to the redrawn map, against a release to one chart"
    yield ratio_row(what, map_ms, bare_map_ms, limit=2)
    yield ratio_row("the same, with the optimum's map beside it", two_maps_ms, bare_map_ms, limit=2)


def cold_start_row(browser, three_charts):
    our_ms, bare_ms = medians_in_turns(
        (cold_start(browser, DASHBOARD, ROOT) for _ in range(COLD_STARTS)),
        (cold_start(browser, *three_charts) for _ in range(COLD_STARTS)),
    )
    return ratio_row("cold start to first chart", our_ms, bare_ms, limit=1.5)


def measure():
    with (
        chromium() as browser,
        bare_app(BARE.format(charts=3)) as three_charts,
        bare_app(BARE.format(charts=1)) as one_chart,
    ):
        yield from redraw_rows(browser, three_charts, one_chart)
        yield cold_start_row(browser, three_charts)
