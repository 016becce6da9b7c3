from dataclasses import replace
from urllib.parse import urlencode

from poicore import los_angeles
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from tests.support.harness import download, map_frame, press, ready, text_of
from tests.support.in_browser import NAMES


def test_names_stay_text_everywhere(server, visit):
    city = los_angeles()
    paths, types = (
        [replace(item, name=name) for item, name in zip(items, NAMES, strict=True)]
        for items in (city.paths, city.types)
    )
    page = visit(
        f"{server.url}/?{urlencode(to_link(Draft.of(replace(city, paths=paths, types=types))))}"
    )

    def assert_inert():
        assert page.evaluate("window.hit") is None
        assert page.locator("img[src=x], a[href*=example]").count() == 0

    key = page.locator(".annotation").first.text_content()
    assert all(name in key for name in NAMES)
    assert "'=1+1" in download(page, page.get_by_role("button", name="CSV").first).decode()
    assert download(page, page.locator(".modebar-btn").first).startswith(b"\x89PNG")
    page.get_by_text("Each path's cost").click()
    ready(page)
    assert all(
        name in page.get_by_test_id("stSidebar").inner_text().replace("\u2060", "")
        for name in NAMES
    )
    assert_inert()

    press(page, "link", "Mechanisms")
    assert all(name in page.locator("table").inner_text().replace("\u2060", "") for name in NAMES)
    for tab in ("ASP", "Two paths", "Day by day"):
        press(page, "tab", tab)
        assert_inert()

    press(page, "link", "Map")
    frame, tips = map_frame(page), ""
    for route in frame.locator("#map_div path.route").all():
        route.dispatch_event("mouseover")
        tips += frame.locator(".leaflet-map-pane").first.text_content()
    assert all(name in tips and name in text_of(page) for name in NAMES)
    assert_inert()
