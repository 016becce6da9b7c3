"""Records docs/tour.gif, the README's animation: python -m tests.animation"""

import io

from PIL import Image

from tests.support.browser import (
    chromium,
    grab,
    map_frame,
    new_page,
    point_on_track,
    press,
    wait_until_drawn,
)
from tests.support.locations import ROOT
from tests.support.servers import serve

TARGET = ROOT / "docs" / "tour.gif"
SIZE = (910, 512)
COLOURS = 96


def scenes(page, url):
    """Yields how long to show the page as it stands, in milliseconds."""
    page.goto(url)
    wait_until_drawn(page)
    yield 2500
    grab(page, "Weight of the cheapest path")
    page.wait_for_function("poicoreLive.fetched?.slider === 'cheapest_weight'")
    for stop in (3, 4, 5, 6, 7, 9, 11):
        page.mouse.move(*point_on_track(page, "Weight of the cheapest path", stop / 14))
        yield 450
    yield 1000
    page.mouse.up()
    wait_until_drawn(page)
    press(page, "button", "Reset")

    page.goto(f"{url}/lesson?step=5")
    wait_until_drawn(page)
    yield 1500
    grab(page, "Drivers on Sunset")
    for percent in (*range(13, 62, 8), 53, 45, 37):
        page.mouse.move(*point_on_track(page, "Drivers on Sunset", percent / 100))
        yield 200
    page.mouse.up()
    yield 1200

    press(page, "link", "Map")
    for name in ("No-Mech", "AIR", "ASP"):
        press(page, "radio", name)
        map_frame(page)
        yield 1400

    press(page, "link", "Classroom")
    press(page, "button", "Open a room")
    for round in range(15):
        press(page, "button", "Next round" if round else "Start")
        press(page, "button", "Close the round")
        if round in (7, 14):
            yield 1600
    press(page, "button", "Begin the debrief")
    for _ in range(4):
        press(page, "button", "Next")
        yield 1300


def main():
    frames = []
    durations = []
    with chromium() as browser, serve(POICORE_URL="https://poicore.example") as server:
        page = new_page(browser, reduced_motion="reduce")
        for duration in scenes(page, server.url):
            picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            small = picture.resize(SIZE, Image.Resampling.LANCZOS)
            frames.append(
                small.quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
            )
            durations.append(duration)
    frames[0].save(TARGET, save_all=True, append_images=frames[1:], duration=durations, loop=0)
    print(f"{TARGET}: {TARGET.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
