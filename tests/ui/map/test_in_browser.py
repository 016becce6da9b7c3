"""The map as a browser draws it: its layers, its zoom and its labels."""

import itertools

import pytest

from tests.support.browser import drag, map_frame, press
from tests.support.sampling import sampled

CARS_IN_ALL = 48  # as in city_map.js, where a route is 1000 long

HAS_ANY_PIXEL = """(canvas) =>
  canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"""
ROUTES_ARE_ABOVE_POIS = """() => {
  const height = (pane) => +getComputedStyle(pois.map.getPane(pane)).zIndex;
  return height('overlayPane') > height('pois');
}"""


def check_layers(frame):
    """AIR's map and the optimum's have their routes, PoIs and labels."""
    air_canvas, optimum_canvas = frame.locator("canvas.poi-layer").all()
    assert frame.locator("#map_div path.route").count() == 6
    assert frame.locator(".twin path.route").count() == 6
    assert air_canvas.get_attribute("data-points") == "17724"
    assert int(air_canvas.get_attribute("data-withheld")) > 1000
    assert optimum_canvas.get_attribute("data-withheld") == "0"
    assert air_canvas.evaluate(HAS_ANY_PIXEL)
    text = frame.locator("body").inner_text()
    assert all(label in text for label in ("Beverly Hills", "Beverly Blvd: 86%", "The optimum"))
    assert frame.evaluate(ROUTES_ARE_ABOVE_POIS)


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


def overlap(box, other, axis, size):
    """The pixels that two boxes share along an axis; negative if they are apart."""
    start = max(box[axis], other[axis])
    end = min(box[axis] + box[size], other[axis] + other[size])
    return end - start


def test_the_map_draws_its_layers_and_keeps_its_zoom(server, visit):
    page = visit(f"{server.url}/map?mechanism=air")
    frame = map_frame(page)
    check_layers(frame)
    check_credits(frame)
    check_cars(page, frame)

    first_zoom = frame.evaluate("pois.map.getZoom()")
    gathered = frame.locator("canvas.poi-layer").first.get_attribute("data-gathered")
    frame.evaluate("void pois.map.zoomIn(1, { animate: false })")
    drag(page, "Number of drivers", 0.8)
    frame.wait_for_function(f"document.querySelector('.poi-layer').dataset.gathered > {gathered}")
    drag(page, "Number of paths", 1)
    frame.wait_for_function("document.querySelectorAll('#map_div path.route').length === 12")
    assert int(gathered) > 0
    zooms = frame.evaluate("pois.views.map(({ map }) => map.getZoom())")
    assert zooms == [first_zoom + 1, first_zoom + 1]


@pytest.mark.exhaustive
def test_a_schematic_lights_up_and_a_reload_keeps_the_mechanism_and_the_tab(server, visit):
    page = visit(f"{server.url}/map?preset=six-linear&utm_source=mail")
    assert page.get_by_test_id("stAlert").count() == 0
    press(page, "radio", "ASP")
    page.reload()
    frame = map_frame(page)
    assert "ASP delivers 73%" in frame.locator("body").inner_text()
    assert int(frame.locator("canvas.poi-layer").first.get_attribute("data-gathered")) > 100
    press(page, "link", "Mechanisms")
    press(page, "tab", "Two paths")
    page.reload()
    page.get_by_text("Keep only this path").wait_for()


@pytest.mark.parametrize("width", sampled([1366, 390], 1))
def test_names_on_the_map_do_not_overlap(server, visit, width):
    page = visit(f"{server.url}/map?preset=twelve-paths&mechanism=asp", width)
    signs = map_frame(page).locator(".sign:not(.end)")
    boxes = signs.evaluate_all(
        "(signs) => signs.map((sign) => sign.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) >= 12  # on two maps
    for box, other in itertools.combinations(boxes, 2):
        assert overlap(box, other, "x", "width") <= 1 or overlap(box, other, "y", "height") <= 1
