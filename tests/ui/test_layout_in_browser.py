"""In a real browser, the pages fit phones and large screens, and are accessible."""

import pytest

from poicore.ui.home.chart_columns import CHART_HEIGHT
from poicore.ui.shell import PAGES
from tests.support.browser import map_frame, press, serious_faults, text_of, wait_until_drawn
from tests.support.pages import TABS
from tests.support.sampling import sampled
from tests.support.servers import serve

VIEWS = [
    *PAGES,
    "lesson?step=5",
    "lesson?step=10",
    "lesson?step=six",
    "lesson?step=lift",
    "lesson?step=recap",
    "paper?tab=heatmaps",
    "lesson?step=anarchy",
    "lesson?step=pay",
    *(f"mechanisms?tab={tab}" for tab in TABS["mechanisms"][1:]),
]


def test_a_phones_menu_is_labelled_and_closes_after_a_choice(server, visit):
    page = visit(f"{server.url}/lesson", width=390, height=844, alone=True)
    menu = page.get_by_test_id("stExpandSidebarButton")
    assert menu.evaluate("(button) => getComputedStyle(button, '::after').content") == '"Menu"'
    menu.click()
    press(page, "link", "Classroom")
    assert menu.is_visible()
    assert page.get_by_test_id("stSidebar").bounding_box()["x"] < -100
    assert "Play it with your class" in text_of(page)


@pytest.mark.parametrize("scheme", sampled(["light", "dark"], 1))
@pytest.mark.parametrize("view", sampled(VIEWS, 1))
def test_axe_finds_nothing_serious_in_what_we_draw(server, visit, view, scheme):
    page = visit(f"{server.url}/{view.removeprefix('home')}", color_scheme=scheme)
    assert view.partition("?")[2] in page.url  # or the page has fallen back to its first view
    assert serious_faults(page) == []
    if view == "map":
        assert serious_faults(map_frame(page), "body") == []


def test_the_first_click_on_a_cold_server_counts(visit):
    with serve() as cold:
        page = visit(f"{cold.url}/mechanisms")
        press(page, "tab", "ASP")
        assert "adaptive side payments" in text_of(page)
        page.close()


@pytest.mark.parametrize("name", sampled(PAGES, 1))
def test_every_page_fits_a_phone_in_the_dark(server, visit, name):
    path = "" if name == "home" else name
    page = visit(f"{server.url}/{path}", width=390, height=844, color_scheme="dark")
    main = page.get_by_test_id("stMain")
    assert main.evaluate("(main) => main.scrollWidth - main.clientWidth") == 0


def test_there_are_six_tabs_and_share_and_your_city_can_be_reached(server, visit):
    page = visit(f"{server.url}/share?preset=two-basins")
    assert page.get_by_test_id("stTopNavLink").all_inner_texts() == [
        "Sandbox", "Lesson", "Classroom", "Map", "Mechanisms", "The paper",
    ]  # fmt: skip
    assert "preset=two-basins" in page.get_by_role("dialog").inner_text()
    page.keyboard.press("Escape")
    wait_until_drawn(page)
    press(page, "link", "Map")
    press(page, "radio", "AIR")
    press(page, "button", "Share")
    assert "/map?mechanism=air&" in page.get_by_role("dialog").inner_text()
    page.keyboard.press("Escape")
    wait_until_drawn(page)
    page.get_by_role("link", name="Your city").click()
    page.get_by_text("Play the game on your own city").wait_for()


def test_on_a_large_screen_the_charts_and_the_map_grow_and_still_answer_the_pointer(server, visit):
    page = visit(server.url, width=1920, height=1080)
    chart = page.locator(".st-key-welfare .main-svg").first.bounding_box()
    assert chart["height"] == pytest.approx(1.4 * CHART_HEIGHT)
    assert chart["x"] + chart["width"] < 1920
    assert (
        page.locator("[data-live=verdict]").bounding_box()["y"]
        >= chart["y"] + 0.9 * chart["height"]
    )
    bar = page.locator(".st-key-welfare .barlayer .point > path").last
    bar.hover(force=True)
    page.locator(".hovertext", has_text="What drivers get: 100.0%").wait_for()
    press(page, "link", "Map")
    assert map_frame(page).locator("#map_div path.route").first.bounding_box()["width"] > 650
