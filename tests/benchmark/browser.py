"""The dashboard in Chromium, against a bare Streamlit app with as many trivial charts."""

import time
from statistics import median

from poicore.formatting import number
from tests.benchmark.client import bare
from tests.support.harness import DASHBOARD, ROOT, chromium, grab, new_page, serve, settle, spot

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
  .filter((chart) => chart.querySelector('.point')).map((chart) => JSON.stringify(chart.data))"""
TOP_CHARTS = f"() => ({CHARTS})().slice(0, 2)"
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
FRACTIONS = [(7 * n % 19 + 1) / 20 for n in range(19)]  # of the track; none repeats


def timed(page, read, event, action):
    page.evaluate(WATCH, [read, event])
    action()
    return page.evaluate("window.took")


def release_times(page, read, move):
    for fraction in FRACTIONS:
        page.bring_to_front()
        move(fraction)
        yield timed(page, read, "pointerup", page.mouse.up)
        settle(page)


def pointer_times(page, read=TOP_CHARTS):
    for fraction in FRACTIONS:
        page.bring_to_front()
        grab(page, LABEL)
        point = spot(page, LABEL, fraction)
        yield timed(page, read, "pointermove", lambda point=point: page.mouse.move(*point))
        page.mouse.up()
        settle(page)


def drag_streamlits_slider(page, fraction):
    box = page.get_by_test_id("stSlider").bounding_box()
    thumb = page.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(box["x"] + 6 + fraction * (box["width"] - 12), y, steps=3)


def cold_start(browser, command, folder):
    page, start = new_page(browser), time.perf_counter()
    with serve(command, folder) as server:
        page.goto(server.url)
        page.wait_for_function("document.querySelector('.js-plotly-plot .point')")
        took = time.perf_counter() - start
    page.context.close()
    return 1e3 * took


def row(what, ours, theirs, limit):
    measured = f"{ours / theirs:.2f}× ({number(ours)} ms against {number(theirs)} ms)"
    return what, f"≤ {limit}×", measured, ours / theirs <= limit


def measure():
    with (
        chromium() as browser,
        bare(BARE.format(charts=3)) as three,
        bare(BARE.format(charts=1)) as one,
    ):
        with serve() as ours, serve(*three) as plain, serve(*one) as single:
            urls = ours.url, plain.url, f"{ours.url}/map?mechanism=air", single.url
            home, plain_home, city, plain_map = pages = [
                new_page(browser, reduced_motion="reduce") for _ in urls
            ]
            for page, url in zip(pages, urls, strict=True):
                page.goto(url)
                settle(page)
            turns = zip(
                pointer_times(home),
                release_times(
                    plain_home, CHARTS, lambda to: drag_streamlits_slider(plain_home, to)
                ),
                pointer_times(city, MAP),
                release_times(plain_map, CHARTS, lambda to: drag_streamlits_slider(plain_map, to)),
                strict=True,
            )
            times = [median(column) for column in zip(*turns, strict=True)]
            yield row("pointer move to redrawn charts, against a release", *times[:2], 0.25)
            yield row(
                "pointer move to the redrawn map, against a release to one chart", *times[2:], 2
            )
            for page in pages:
                page.context.close()
        starts = [
            (cold_start(browser, DASHBOARD, ROOT), cold_start(browser, *three)) for _ in range(5)
        ]
        yield row("cold start to first chart", *map(median, zip(*starts, strict=True)), 1.5)
