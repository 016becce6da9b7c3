"""In a real browser, names that look like markup or code are shown as text on every page."""

from dataclasses import replace
from urllib.parse import urlencode

from poicore import los_angeles
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from tests.support.browser import download, map_frame, press, text_of, wait_until_drawn
from tests.support.hostile_names import HOSTILE_NAMES


def renamed(items):
    """Paths or types, with NAMES for their names."""
    return [replace(item, name=name) for item, name in zip(items, HOSTILE_NAMES, strict=True)]


def assert_shows_every_name(text):
    for name in HOSTILE_NAMES:
        assert name in text


def visible_text(locator):
    """An element's text, without the word joiners that escaping adds."""
    return locator.inner_text().replace("\u2060", "")


def test_names_stay_text_everywhere(server, visit):
    city = los_angeles()
    scenario = replace(city, paths=renamed(city.paths), types=renamed(city.types))
    query = urlencode(to_link(Draft.of(scenario)))
    page = visit(f"{server.url}/?{query}")

    def assert_inert():
        assert page.evaluate("window.hit") is None
        assert page.locator("img[src=x], a[href*=example]").count() == 0

    assert_shows_every_name(page.locator(".annotation").first.text_content())
    assert "'=1+1" in download(page, page.get_by_role("button", name="CSV").first).decode()
    assert download(page, page.locator(".modebar-btn").first).startswith(b"\x89PNG")
    page.get_by_text("Each path's cost").click()
    wait_until_drawn(page)
    assert_shows_every_name(visible_text(page.get_by_test_id("stSidebar")))
    assert_inert()

    press(page, "link", "Mechanisms")
    assert_shows_every_name(page.locator(".road-picture > svg").get_attribute("aria-label"))
    for tab in ("ASP", "Two paths", "Day by day"):
        press(page, "tab", tab)
        assert_inert()

    press(page, "link", "Map")
    frame = map_frame(page)
    tooltips = ""
    for route in frame.locator("#map_div path.route").all():
        route.dispatch_event("mouseover")
        tooltips += frame.locator(".leaflet-map-pane").first.text_content()
    assert_shows_every_name(tooltips)
    assert_shows_every_name(text_of(page))
    assert_inert()
