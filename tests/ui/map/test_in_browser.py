"""The map as a browser draws it: its PoIs, its key, its fit and its saved image."""

import io
import itertools

import numpy as np
import pytest
from PIL import Image

from poicore import los_angeles, solve
from poicore.geo.downloads import gowalla
from tests.support.browser import download, drag, map_frame, press, wait_until_drawn
from tests.support.oracle import Model
from tests.support.sampling import sampled
from tests.support.servers import serve

CARS_IN_ALL = 48  # as in map_view.js, where a route is 1000 long
SUNSET_RED = (0xCC, 0x66, 0x77)
BEVERLY_GREEN = (0x11, 0x77, 0x33)

# How many of a canvas's pixels are clearly of this colour.
PIXELS_OF_COLOUR = """(canvas, colour) => {
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    const matches = colour.every((channel, n) => Math.abs(data[at + n] - channel) < 8);
    if (matches && data[at + 3] > 160) count++;
  }
  return count;
}"""
# Whether the city is whole in the map, and reaches across most of its width or height.
CITY_FITS = """(() => {
  const size = document.querySelector('#map_div').getBoundingClientRect();
  const { bounds } = pois.views[0].scene;
  const from = pois.map.latLngToContainerPoint(bounds.getNorthWest());
  const to = pois.map.latLngToContainerPoint(bounds.getSouthEast());
  const isWhole = from.x > 0 && from.y > 0 && to.x < size.width && to.y < size.height;
  return isWhole && Math.max((to.x - from.x) / size.width, (to.y - from.y) / size.height) > 0.6;
})()"""


def dots_marked(frame, mark, panel=0):
    """How many dots a panel marks as "found" (which includes the hidden), or as "hidden"."""
    return int(frame.locator("canvas.found-layer").nth(panel).get_attribute(f"data-{mark}"))


def pixels_of(frame, colour):
    return frame.locator("canvas.poi-layer").first.evaluate(PIXELS_OF_COLOUR, list(colour))


def key_entry(frame, name):
    return frame.get_by_role("button", name=name)


def saved_image(page, frame):
    """The pixels of the image that the map's button saves."""
    data = download(page, frame.get_by_role("button", name="Save image"))
    return np.array(Image.open(io.BytesIO(data)).convert("RGB"))


def check_first_screen(page, frame):
    """One large map, its key, and the note on positions with its button, need no scrolling."""
    box = page.locator("iframe").bounding_box()
    assert box["height"] > 450
    assert box["y"] + box["height"] <= 768
    assert not frame.locator(".twin").is_visible()
    for above in ("Illustrative positions", "Download real PoIs"):
        assert page.get_by_text(above).first.bounding_box()["y"] < box["y"]
    entry = key_entry(frame, "Beverly Blvd").inner_text()
    assert entry.splitlines() == ["Beverly Blvd", "2,116 PoIs", "1,176 found", "86% of drivers"]
    frame.get_by_text("The street map could not be loaded").wait_for()


def check_dots(frame):
    """Every PoI is drawn in its path's colour, and AIR's finds and hidden ones are marked."""
    air = solve(los_angeles(), ["air"]).mechanisms["air"].typical
    model = Model(los_angeles())
    found = sum(model.found(j, air.flow[j]) for j in model.paths)
    assert frame.locator("canvas.poi-layer").first.get_attribute("data-points") == "17724"
    assert min(pixels_of(frame, SUNSET_RED), pixels_of(frame, BEVERLY_GREEN)) > 400
    assert dots_marked(frame, "found") == pytest.approx(found, abs=4)
    assert dots_marked(frame, "hidden") == pytest.approx(found * (1 - air.flow @ air.access), abs=4)


def check_credits(frame):
    """The credits open in a new tab, and requests for tiles name the site."""
    links = frame.locator(".leaflet-control-attribution a").all()
    assert [link.get_attribute("target") for link in links] == ["_blank", "_blank"]
    assert frame.locator("img.leaflet-tile").first.get_attribute("referrerpolicy") == "origin"


def check_cars(page, frame):
    """AIR's busiest route has its share of the cars, which move unless motion is reduced."""
    car_lines = frame.locator("#map_div path.cars").all()
    gaps = [float(line.get_attribute("stroke-dasharray").split()[1]) for line in car_lines]
    most_cars = max(1000 / gap for gap in gaps)
    assert most_cars / CARS_IN_ALL == pytest.approx(0.86, abs=0.02)
    for motion, animation in (("no-preference", "drive"), ("reduce", "none")):
        page.emulate_media(reduced_motion=motion)
        frame.wait_for_function(
            f"getComputedStyle(document.querySelector('.cars')).animationName === '{animation}'"
        )


def check_choosing_a_path(frame):
    """The chosen path's PoIs stay, the others fade, and choosing it again brings them back."""
    key_entry(frame, "Beverly Blvd").click()
    assert frame.locator(".detail").inner_text() == (
        "Beverly Blvd. Its cost is 2.8, and its weight is 21%. "
        "Drivers find about 1,176 of its 2,116 PoIs."
    )
    assert pixels_of(frame, SUNSET_RED) < 100 < pixels_of(frame, BEVERLY_GREEN)
    key_entry(frame, "Beverly Blvd").click()
    assert pixels_of(frame, SUNSET_RED) > 1000


def overlap(box, other, axis, size):
    """The pixels that two boxes share along an axis; negative if they are apart."""
    start = max(box[axis], other[axis])
    end = min(box[axis] + box[size], other[axis] + other[size])
    return end - start


def test_the_page_opens_on_one_map_of_each_boulevards_pois(server, visit):
    page = visit(f"{server.url}/map?mechanism=air")
    frame = map_frame(page)
    check_first_screen(page, frame)
    check_dots(frame)
    check_credits(frame)
    check_cars(page, frame)
    check_choosing_a_path(frame)

    image = saved_image(page, frame)
    above_the_key = image[: len(image) // 2]
    assert (above_the_key == SUNSET_RED).all(axis=2).sum() > 1000

    press(page, "radio", "PoIs only")
    frame.wait_for_selector("path.cars", state="detached")
    assert dots_marked(frame, "found") == 0
    assert pixels_of(frame, SUNSET_RED) > 1000


def test_the_map_fits_a_frame_whose_height_comes_late_and_keeps_a_visitors_zoom(server, visit):
    page = visit(f"{server.url}/map?mechanism=air")
    frame = map_frame(page)
    for height in (0, 450, 600, 0, 450, 600):
        page.locator("iframe").evaluate(
            f"(frame) => frame.style.cssText = 'height: {height}px !important'"
        )
        if height:
            frame.wait_for_function(f"innerHeight === {height} && {CITY_FITS}")
            page.wait_for_timeout(300)  # Leaflet would report a resize as a move after 200 ms
            assert not frame.evaluate("pois.visitorHasMoved")

    page.get_by_text("Compare with the optimum").click()
    wait_until_drawn(page)
    frame.locator(".twin path.route").first.wait_for()
    assert "compare=optimum" in page.url
    assert dots_marked(frame, "hidden", panel=1) == 0

    first_zoom = frame.evaluate("pois.map.getZoom()")
    found = dots_marked(frame, "found")
    frame.evaluate("void pois.map.zoomIn(1, { animate: false })")
    drag(page, "Number of drivers", 0.8)
    frame.wait_for_function(f"document.querySelector('.found-layer').dataset.found > {found}")
    drag(page, "Number of paths", 1)
    frame.wait_for_function("document.querySelectorAll('#map_div path.route').length === 12")
    zooms = frame.evaluate("pois.views.map(({ map }) => map.getZoom())")
    assert zooms == pytest.approx([first_zoom + 1, first_zoom + 1])


@pytest.mark.exhaustive
def test_a_dark_map_saves_its_street_tiles_too(server, visit):
    tile = io.BytesIO()
    Image.new("RGB", (256, 256), "black").save(tile, "png")
    page = visit("about:blank", dashboard=False, color_scheme="dark")
    page.route(
        "https://tile.openstreetmap.org/**",
        lambda route: route.fulfill(
            body=tile.getvalue(),
            content_type="image/png",
            headers={"Access-Control-Allow-Origin": "*"},
        ),
    )
    page.goto(f"{server.url}/map")
    frame = map_frame(page)
    frame.wait_for_function("pois.views[0].map._container.querySelector('.leaflet-tile-loaded')")
    frame.wait_for_selector(".leaflet-tile:not(.leaflet-tile-loaded)", state="detached")
    assert not frame.locator(".no-tiles").is_visible()

    image = saved_image(page, frame)
    street = image[len(image) // 2, 8]  # a black tile is inverted, and shows faintly
    behind_the_key = image[-8, -8]
    assert behind_the_key.max() < 40
    assert 90 < street.max() < 140


@pytest.mark.exhaustive
def test_real_places_are_sized_by_their_check_ins(shared, cache, visit):
    places, _ = gowalla.install_file(shared / "gowalla/la_places.csv", lambda *progress: None)
    with serve(POICORE_CACHE=str(cache)) as server:
        page = visit(f"{server.url}/map?mechanism=pois")
        frame = map_frame(page)
        areas = np.array(frame.evaluate("pois.dots.map(({ size }) => size ** 2)"))
        assert page.get_by_text("Real PoIs").is_visible()
        assert "5,396 on this map" in key_entry(frame, "Sunset Blvd").inner_text()
        page.close()
    expected = np.sort(places.weights) / places.weights.mean()
    assert np.sort(areas) == pytest.approx(expected, rel=0.15)


@pytest.mark.exhaustive
def test_a_schematic_lights_up_and_a_reload_keeps_the_mechanism_and_the_tab(server, visit):
    page = visit(f"{server.url}/map?preset=six-linear&utm_source=mail")
    assert page.get_by_test_id("stAlert").count() == 0
    press(page, "radio", "ASP")
    page.reload()
    frame = map_frame(page)
    assert frame.locator("#map_div .title").text_content().startswith("ASPWelfare is 73%")
    assert dots_marked(frame, "found") > 100
    press(page, "link", "Mechanisms")
    press(page, "tab", "Two paths")
    page.reload()
    page.get_by_role("tab", name="Two paths", selected=True).wait_for()


@pytest.mark.parametrize("width", sampled([1366, 390], 1))
def test_names_on_the_map_are_whole_and_do_not_overlap(server, visit, width):
    page = visit(f"{server.url}/map?preset=twelve-paths&mechanism=asp", width)
    frame = map_frame(page)
    measure = "(signs) => signs.map((sign) => sign.getBoundingClientRect().toJSON())"
    boxes = frame.locator("#map_div .sign:not(.end)").evaluate_all(measure)
    assert len(boxes) >= 6
    for box, other in itertools.combinations(boxes, 2):
        assert overlap(box, other, "x", "width") <= 1 or overlap(box, other, "y", "height") <= 1
    for box in frame.locator("#map_div .sign").evaluate_all(measure):
        assert box["left"] >= 0
        assert box["right"] <= frame.evaluate("innerWidth")


@pytest.mark.exhaustive
def test_a_phone_has_room_for_two_maps_below_their_headings(server, visit):
    page = visit(f"{server.url}/map?mechanism=air&compare=optimum", width=390, height=844)
    frame = map_frame(page)
    frame.wait_for_function(CITY_FITS)
    heading = frame.locator("#map_div .title").bounding_box()
    for route in frame.locator("#map_div path.route").all():
        assert route.bounding_box()["y"] > heading["y"] + heading["height"]
