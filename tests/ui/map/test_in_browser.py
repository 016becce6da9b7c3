import itertools

import pytest

from tests.support.harness import drag, map_frame, press, sampled


def test_the_map_draws_its_layers_and_keeps_its_zoom(server, visit):
    page = visit(f"{server.url}/map?mechanism=air")
    frame = map_frame(page)
    canvas, beside = frame.locator("canvas.poi-layer").all()
    assert (
        frame.locator("#map_div path.route").count()
        == frame.locator(".twin path.route").count()
        == 6
    )
    assert canvas.get_attribute("data-points") == "17724"
    assert (
        int(canvas.get_attribute("data-withheld")) > 1000
        and beside.get_attribute("data-withheld") == "0"
    )
    assert canvas.evaluate(
        "(c) => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
    )
    text = frame.locator("body").inner_text()
    assert all(words in text for words in ("Beverly Hills", "Beverly Blvd: 86%", "The optimum"))
    assert frame.evaluate("""() => {
      const height = (pane) => +getComputedStyle(pois.map.getPane(pane)).zIndex;
      return height('overlayPane') > height('pois');
    }""")
    links = frame.locator(".leaflet-control-attribution a").all()
    assert [link.get_attribute("target") for link in links] == ["_blank"] * 2
    assert frame.locator("img.leaflet-tile").first.get_attribute("referrerpolicy") == "origin"

    cars = frame.locator("#map_div path.cars")
    gaps = [float(car.get_attribute("stroke-dasharray").split()[1]) for car in cars.all()]
    assert max(1000 / gap for gap in gaps) / 48 == pytest.approx(0.86, abs=0.02)
    for motion, animation in (("no-preference", "drive"), ("reduce", "none")):
        page.emulate_media(reduced_motion=motion)
        frame.wait_for_function(
            f"getComputedStyle(document.querySelector('.cars')).animationName === '{animation}'"
        )

    start, gathered = frame.evaluate("pois.map.getZoom()"), canvas.get_attribute("data-gathered")
    frame.evaluate("void pois.map.zoomIn(1, { animate: false })")
    drag(page, "Number of drivers", 0.8)
    frame.wait_for_function(f"document.querySelector('.poi-layer').dataset.gathered > {gathered}")
    drag(page, "Number of paths", 1)
    frame.wait_for_function("document.querySelectorAll('#map_div path.route').length === 12")
    assert int(gathered) > 0
    assert frame.evaluate("pois.views.map(({ map }) => map.getZoom())") == [start + 1] * 2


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
    frame = map_frame(visit(f"{server.url}/map?preset=twelve-paths&mechanism=asp", width))
    boxes = frame.locator(".sign:not(.end)").evaluate_all(
        "(signs) => signs.map((sign) => sign.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) >= 12  # on two maps
    for one, other in itertools.combinations(boxes, 2):
        assert any(
            max(one[at], other[at]) + 1 >= min(one[at] + one[size], other[at] + other[size])
            for at, size in (("x", "width"), ("y", "height"))
        )
