"""The dashboard in Chromium, against a bare Streamlit app with as many trivial charts."""

import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from tests.harness import DASHBOARD, ROOT, STREAMLIT, chromium, drag, new_page, serve, settle

BARE = """
import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
cost = st.sidebar.slider("Maximum cost", 0, 500, 50, 5)
st.title("Bare")
for n in range({charts}):
    st.plotly_chart(go.Figure(go.Bar(y=[cost, n, 3])), key=str(n))
"""
CHARTS = """() => [...document.querySelectorAll('.js-plotly-plot')]
  .filter((chart) => chart.querySelector('.point')).map((chart) => JSON.stringify(chart.data))"""
MAP = "() => [JSON.stringify(document.querySelector('iframe').contentWindow.pois.shown)]"
# From the mouse button's release to the frame after every watched thing has changed.
WATCH = """(read) => {
  const look = eval(read), before = look();
  window.took = new Promise((done) => addEventListener('pointerup', ({ timeStamp }) => {
    const check = () => {
      const now = look();
      const changed = now.length === before.length && now.every((it, at) => it !== before[at]);
      requestAnimationFrame(changed ? () => done(performance.now() - timeStamp) : check);
    };
    check();
  }, { once: true, capture: true }));
}"""
# Slider positions, of 500. The paper's costs go up to 100; from about 200 AIR needs the logit path.
COSTS = {
    "costs up to 100": [c for c in range(5, 105, 5) if c != 50],
    "costs above 100": range(120, 500, 20),
}


@contextmanager
def bare(charts):
    """The command and folder of the bare app, which runs with Streamlit's own settings."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "bare.py").write_text(BARE.format(charts=charts))
        yield [*STREAMLIT, "bare.py"], folder


def redraw_times(pages, costs):
    """Median milliseconds for each page, in turns. No value repeats, so no cache helps."""
    times = [[] for _ in pages]
    for cost in [*costs[::3], *costs[1::3], *costs[2::3]]:
        for (page, read), found in zip(pages, times, strict=True):
            page.bring_to_front()
            drag(page, "Maximum cost", cost / 500, release=False)
            page.evaluate(WATCH, read)
            page.mouse.up()
            found.append(page.evaluate("window.took"))
            settle(page)
    return [median(found) for found in times]


def cold_start(browser, command, folder):
    page, start = new_page(browser), time.perf_counter()
    with serve(command, folder) as server:
        page.goto(server.url)
        page.wait_for_function("document.querySelector('.js-plotly-plot .point')")
        took = time.perf_counter() - start
    page.context.close()
    return 1e3 * took


def row(what, ours, theirs, limit):
    return (
        what,
        f"≤ {limit}×",
        f"{ours / theirs:.2f}× ({ours:.0f} ms against {theirs:.0f} ms)",
        ours / theirs <= limit,
    )


def measure():
    with chromium() as browser, bare(3) as three, bare(1) as one:
        with serve() as ours, serve(*three) as plain, serve(*one) as single:
            pages = [new_page(browser) for _ in range(4)]
            for page, url in zip(
                pages, (ours.url, plain.url, f"{ours.url}/map", single.url), strict=True
            ):
                page.goto(url)
                settle(page)
            pages[2].get_by_role("radio", name="AIR").click()
            settle(pages[2])
            watched = list(zip(pages, (CHARTS, CHARTS, MAP, CHARTS), strict=True))
            for label, costs in COSTS.items():
                home, plain_home, city, plain_map = redraw_times(watched, costs)
                yield row(f"slider to all three home charts, {label}", home, plain_home, 1.3)
                yield row(f"slider to the map, against one chart, {label}", city, plain_map, 2)
            for page in pages:
                page.context.close()
        starts = [
            (cold_start(browser, DASHBOARD, ROOT), cold_start(browser, *three)) for _ in range(5)
        ]
        yield row("cold start to first chart", *map(median, zip(*starts, strict=True)), 1.5)
